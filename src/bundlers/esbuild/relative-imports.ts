// A file that a plugin resolves loses its tsconfig and its module type in esbuild, and a computed import reaches no
// plugin at all. So an alias that esbuild gets wrong is replaced by its relative twin, which esbuild resolves itself.
import type { ImportKind } from 'esbuild'
import type { QuotedName } from '../../edit/quoted-names.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Edit } from '../../edit/splice.ts'
import type { Offer } from '../../host/offers.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import type { FoundAlias, Verdicts } from './verdicts.ts'
import { dirname, relative, toPath } from '../../common/paths.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { hasParser } from '../../edit/parse.ts'
import { quotedNames } from '../../edit/quoted-names.ts'
import { rewriteImportsAsync } from '../../edit/rewrite.ts'
import { fileOffer, targetOffer } from '../../host/offers.ts'
import { computedStart, mayComputeAlias, warnOfSkipping } from '../shared/computed.ts'
import { twinOf } from '../shared/twin.ts'
import { extensionsOf } from './script.ts'
import { isFile } from './twins.ts'

/** Whether the resolve hook will answer an alias, so that the importer needs no rewrite for it. */
type IsLeftToHook = (specifier: Specifier, alias: FoundAlias) => Promise<boolean>

const IMPORT_KINDS: Partial<Record<Specifier['kind'], ImportKind>> = {
  import: 'import-statement',
  dynamic: 'dynamic-import',
  require: 'require-call',
}

/** Finds the imports to rewrite, for one build. */
export class RelativeImports {
  constructor(
    private readonly adapter: Adapter,
    private readonly verdicts: Verdicts,
  ) {}

  /** The edits that correct a script's aliases. If esbuild gets all of them right, the script is not parsed. */
  async editsOf(script: Script, isLeftToHook: IsLeftToHook): Promise<Edit[]> {
    const { session } = this.adapter
    const { code, file } = script
    const names = quotedNames(code).filter(({ keyword }) => keyword !== 'URL')
    const wrong = await this.wrongAmong(names, script)
    const mayCompute = mayComputeAlias(session, names, file)
    if (!mayCompute && !wrong.length) return []
    // Without a parser, the resolve hook still finds the file of each bare name.
    if (!hasParser() && !mayCompute && wrong.every(({ text }) => text[0] !== '.')) return []

    const standsInHead = hasParser() && !mayCompute && wrong.every(({ keyword }) => keyword !== 'require')
    const headEnd = standsInHead ? wrong.reduce((last, { end }) => Math.max(last, end), 0) : undefined
    const rewritten = await rewriteImportsAsync(
      { code, specifiers: this.specifiersOf(script, headEnd) },
      async specifier => {
        if (specifier.takenBy) return undefined
        if (specifier.kind === 'prefix') return computedStart(session, code, specifier, file)
        const kind = IMPORT_KINDS[specifier.kind]
        const alias = kind && this.aliasOf(specifier.text, kind, script)
        const twin = alias && (await this.isOursToCorrect(alias)) && (await this.relativeImportOf(alias))
        return twin && twin !== specifier.text && !(await isLeftToHook(specifier, alias)) ? twin : undefined
      },
    )
    return rewritten?.edits ?? []
  }

  private async wrongAmong(names: QuotedName[], script: Script): Promise<QuotedName[]> {
    const verdicts = await Promise.all(
      names.map(name => {
        const alias = name.isPrefix ? undefined : this.aliasOf(name.text, kindOf(name), script)
        return alias && this.verdicts.needsUs(alias)
      }),
    )
    return names.filter((_, index) => verdicts[index])
  }

  /**
   * Finds a script's specifiers. Imports are usually at the top, so the text up to `headEnd` is tried first: if it
   * parses by itself, it has the same tokens as in the whole file.
   */
  private specifiersOf({ code, file, loader }: Script, headEnd: number | undefined): Specifier[] {
    const parsedAs = `source.${loader}`
    const inHead = headEnd === undefined ? [] : findSpecifiersIfValid(code.slice(0, headEnd), parsedAs)
    return inHead.length ? inHead : findSpecifiersIfValid(code, parsedAs, warnOfSkipping(this.adapter.session, file))
  }

  private aliasOf(path: string, kind: ImportKind, { id, file, resolveDir }: Script): FoundAlias | undefined {
    const { session, twins } = this.adapter
    const request = { path, kind, importer: id, resolveDir, namespace: 'file', isAhead: true }
    const importRequest = twins.importRequestOf(request, file)
    const answer = importRequest && session.ask(importRequest)
    if (!importRequest || (answer?.kind !== 'file' && answer?.kind !== 'package')) return undefined
    return { request, importRequest, answer }
  }

  /**
   * Whether we must correct this import. An earlier plugin may take the alias for one importer or one kind of import,
   * and not for another.
   */
  private async isOursToCorrect(alias: FoundAlias): Promise<boolean> {
    const { host, others } = this.adapter
    if (!(await this.verdicts.needsUs(alias))) return false
    return !others.hasEarlierResolvers || (await host.resolveWithoutUs(alias.request)) !== undefined
  }

  /** The relative import that replaces an alias. */
  private async relativeImportOf(alias: FoundAlias): Promise<string | undefined> {
    const { twins, build } = this.adapter
    const { importRequest, answer } = alias
    if (answer.kind === 'file' && !answer.isOpen) {
      const extensions = extensionsOf(build.initialOptions)
      const hostCompletes = !answer.isPinned && extensions.some(extension => answer.linkPath.endsWith(extension))
      return this.unlessMovedAgain(alias, hostCompletes ? targetOffer(answer) : fileOffer(answer))
    }
    const twin = await twins.find(alias)
    if (!twin) return undefined
    if (twin.offer.kind !== 'package') return this.unlessMovedAgain(alias, twin.offer)
    const { found } = twin
    return isFile(found) ? relative(dirname(importRequest.importer), toPath(found.path)) + found.suffix : undefined
  }

  /**
   * The offer as a relative import. Returns undefined if `rootDirs` or `moduleSuffixes` would send that import on to
   * another file.
   */
  private unlessMovedAgain({ importRequest }: FoundAlias, offer: Offer): string | undefined {
    const { session } = this.adapter
    const { engine } = session
    const specifier = twinOf(session, offer, importRequest.importer) + offer.query
    const mayMove = engine.movesRelativeImports(engine.importer(importRequest.importer).scope.owner?.config)
    const again = mayMove ? session.ask({ ...importRequest, specifier }) : undefined
    const isSameFile = again?.kind === 'file' && 'answer' in offer && again.path === offer.answer?.path
    return !again || isSameFile ? specifier : undefined
  }
}

function kindOf({ keyword, isCall }: QuotedName): ImportKind {
  if (keyword === 'require') return 'require-call'
  return isCall ? 'dynamic-import' : 'import-statement'
}
