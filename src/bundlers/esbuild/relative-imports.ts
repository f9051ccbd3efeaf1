// A file that a plugin resolves loses its tsconfig and its module type in esbuild, and a computed import reaches no plugin at all.
// So a script is loaded with each alias replaced by its relative twin, which esbuild then resolves itself.
import type { Loader, PluginBuild } from 'esbuild'
import type { FileAnswer, PackageAnswer } from '../../core/types.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Edit } from '../../edit/splice.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Offer } from '../shared/offers.ts'
import type { Session } from '../shared/session.ts'
import type { EsbuildResolver, Request } from './resolve.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { applyEdits, rename, splice } from '../../edit/splice.ts'
import { computedEdits, MAY_COMPUTE } from '../shared/computed.ts'
import { fileOffer, targetOffer } from '../shared/offers.ts'
import { quotedNames } from '../shared/quoted-names.ts'
import { withMap } from './inline-map.ts'
import { unbundledEdits } from './library.ts'

const { basename, dirname } = process.getBuiltinModule('node:path')

/** As documented for `resolveExtensions`. */
const DEFAULT_EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json']

/** The code before the name in `require.resolve('a')` or `import.meta.resolve('a')`. */
const RESOLVE_CALL = /resolve\s*\(\s*.$/

/** The twin, or a promise of it where the host has to be asked. */
type Twin = string | undefined | Promise<string | undefined>

export class RelativeImports {
  private readonly hasEarlierPlugins: boolean
  private readonly hostExtensions: readonly string[]
  private takenEarlier = new WeakMap<object, Promise<boolean>>()

  constructor(
    private readonly build: PluginBuild,
    private readonly session: Session,
    private readonly resolver: EsbuildResolver,
  ) {
    const { plugins = [], resolveExtensions = DEFAULT_EXTENSIONS } = build.initialOptions
    this.hasEarlierPlugins = plugins[0]?.name !== NAME
    this.hostExtensions = resolveExtensions
    build.onStart(() => {
      this.takenEarlier = new WeakMap()
    })
  }

  async write(code: string, file: string, loader: Loader, needsMap: boolean): Promise<string> {
    const edits = this.build.initialOptions.bundle
      ? await this.twinEdits(code, file, loader)
      : unbundledEdits(this.session, code, file, loader)
    if (!edits.length) return code
    const wantsMap = (needsMap || this.build.initialOptions.sourcemap) && !code.includes('sourceMappingURL=')
    if (!wantsMap) return applyEdits(code, edits)
    const spliced = splice(code, edits)
    const map = spliced.generateMap({ source: basename(file), includeContent: true, hires: 'boundary' })
    return withMap(spliced.toString(), map)
  }

  private async twinEdits(code: string, file: string, loader: Loader): Promise<Edit[]> {
    const resolveDir = dirname(file)
    const twins = new Map<string, string>()
    let lastEnd = 0
    for (const { text, isRequire, end } of quotedNames(code)) {
      const pending = this.twinOf({
        path: text,
        importer: file,
        resolveDir,
        namespace: 'file',
        kind: isRequire ? 'require-call' : 'import-statement',
      })
      const twin = typeof pending === 'object' ? await pending : pending
      if (!twin || twin === text) continue
      twins.set(`${isRequire}${text}`, twin)
      lastEnd = Math.max(lastEnd, end)
    }
    const mayCompute = MAY_COMPUTE.test(code)
    if (!twins.size && !mayCompute) return []

    const specifiers = specifiersUpTo(mayCompute ? code.length : lastEnd, code, `source.${loader}`)
    const edits = computedEdits(this.session, code, specifiers, file)
    for (const specifier of specifiers) {
      const twin = twins.get(`${specifier.isRequire}${specifier.text}`)
      if (twin && isBundled(code, specifier)) edits.push(rename(code, specifier, twin))
    }
    return edits
  }

  private twinOf(request: Request): Twin {
    const importRequest = this.resolver.importRequestOf(request)
    const answer = importRequest && this.session.ask(importRequest)
    if (!importRequest || (answer?.kind !== 'file' && answer?.kind !== 'package')) return undefined
    if (!this.hasEarlierPlugins || request.path[0] === '.') return this.spell(request, importRequest, answer)
    const isTaken = memo(this.takenEarlier, answer, () => this.resolver.isTakenEarlier(request))
    return isTaken.then(taken => (taken ? undefined : this.spell(request, importRequest, answer)))
  }

  private spell(request: Request, importRequest: ImportRequest, answer: FileAnswer | PackageAnswer): Twin {
    if (answer.kind === 'file' && !answer.isOpen) {
      const hostCompletes =
        !answer.isPinned && this.hostExtensions.some(extension => answer.linkPath.endsWith(extension))
      const offerOf = hostCompletes ? targetOffer : fileOffer
      return this.unlessMovedAgain(importRequest, offerOf(this.session, importRequest.importer, answer))
    }
    return this.resolver.firstAccepted(request, importRequest, answer).then(accepted => {
      if (!accepted) return undefined
      if (accepted.offer.kind !== 'package') return this.unlessMovedAgain(importRequest, accepted.offer)
      const { path, namespace, external, suffix } = accepted.found
      return namespace === 'file' && !external
        ? this.session.relativeImport(path, request.importer) + suffix
        : undefined
    })
  }

  /** Under `rootDirs` or `moduleSuffixes` the relative path comes back to us, and may then mean another file. */
  private unlessMovedAgain(importRequest: ImportRequest, { request, query, answer }: Offer): string | undefined {
    const specifier = request + query
    const again = this.session.movesRelativeImportsOf(importRequest.importer)
      ? this.session.ask({ ...importRequest, specifier })
      : undefined
    return !again || (again.kind === 'file' && again.path === answer?.path) ? specifier : undefined
  }
}

/** Imports mostly stand at the top. A head that parses by itself has the same tokens as in the whole file. */
function specifiersUpTo(end: number, code: string, file: string): Specifier[] {
  const inHead = findSpecifiersIfValid(code.slice(0, end), file)
  return inHead.length || end === code.length ? inHead : findSpecifiersIfValid(code, file)
}

/** `require.resolve` and `import.meta.resolve` name a module to the runtime, not to the bundler. */
function isBundled(code: string, { kind, start }: Specifier): boolean {
  if (kind === 'import') return true
  return (kind === 'dynamic' || kind === 'require') && !RESOLVE_CALL.test(code.slice(Math.max(0, start - 20), start))
}
