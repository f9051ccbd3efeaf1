// A file that a plugin resolves loses its tsconfig and its module type in esbuild, and a computed import reaches no
// plugin at all. So an alias that esbuild gets wrong is replaced by its relative twin, which esbuild resolves itself.
import type { ImportKind } from 'esbuild'
import type { Specifier } from '../../edit/specifier.ts'
import type { Edit } from '../../edit/splice.ts'
import type { Offer } from '../shared/offers.ts'
import type { QuotedName } from '../shared/quoted-names.ts'
import type { Adapter } from './adapter.ts'
import type { Script } from './script.ts'
import type { FoundAlias, Verdicts } from './verdicts.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { hasParser } from '../../edit/parse.ts'
import { rename } from '../../edit/splice.ts'
import { computedEdits, mayComputeAlias } from '../shared/computed.ts'
import { fileOffer, targetOffer } from '../shared/offers.ts'
import { quotedNames } from '../shared/quoted-names.ts'
import { specifiersToRewrite } from '../shared/source-specifiers.ts'
import { extensionsOf } from './script.ts'
import { isFile } from './twins.ts'

const { dirname } = process.getBuiltinModule('node:path')

export interface Rewrite extends Edit {
  /** Set where the resolve hook could answer in the edit's place. */
  alias?: FoundAlias
}

const IMPORT_KINDS: Partial<Record<Specifier['kind'], ImportKind>> = {
  import: 'import-statement',
  dynamic: 'dynamic-import',
  require: 'require-call',
}

/** For one build. */
export class RelativeImports {
  constructor(
    private readonly adapter: Adapter,
    private readonly verdicts: Verdicts,
  ) {}

  /** None for a script whose imports esbuild gets right. Such a script is not parsed. */
  async rewritesOf(script: Script): Promise<Rewrite[]> {
    const { session } = this.adapter
    const { code, file } = script
    const names = quotedNames(code).filter(({ keyword }) => keyword !== 'URL')
    const wrong = await this.wrongAmong(names, file)
    const mayCompute = mayComputeAlias(session, names, file)
    if (!mayCompute && !wrong.length) return []
    // Without a parser, the resolve hook still finds the file of each bare name.
    if (!hasParser() && !mayCompute && wrong.every(({ text }) => text[0] !== '.')) return []

    const standsInHead = hasParser() && !mayCompute && wrong.every(({ keyword }) => keyword !== 'require')
    const headEnd = standsInHead ? wrong.reduce((last, { end }) => Math.max(last, end), 0) : undefined
    const specifiers = this.specifiersOf(script, headEnd).filter(({ kind, takenBy }) => kind !== 'path' && !takenBy)
    const rewrites: Rewrite[] = computedEdits(session, code, specifiers, file)
    for (const specifier of specifiers) {
      const kind = IMPORT_KINDS[specifier.kind]
      const alias = kind && this.aliasOf(specifier.text, kind, file)
      const twin = alias && (await this.isOursToCorrect(alias)) && (await this.twinOf(alias))
      if (twin && twin !== specifier.text) rewrites.push({ ...rename(code, specifier, twin), alias })
    }
    return rewrites
  }

  private async wrongAmong(names: QuotedName[], file: string): Promise<QuotedName[]> {
    const verdicts = await Promise.all(
      names.map(name => {
        const alias = name.isPrefix ? undefined : this.aliasOf(name.text, kindOf(name), file)
        return alias && this.verdicts.needsUs(alias)
      }),
    )
    return names.filter((_, index) => verdicts[index])
  }

  /** Imports mostly stand at the top. A head that parses by itself has the same tokens as in the whole file. */
  private specifiersOf({ code, file, loader }: Script, headEnd: number | undefined): Specifier[] {
    const parsedAs = `source.${loader}`
    const inHead = headEnd === undefined ? [] : findSpecifiersIfValid(code.slice(0, headEnd), parsedAs)
    return inHead.length ? inHead : specifiersToRewrite(this.adapter.session, code, file, parsedAs)
  }

  private aliasOf(path: string, kind: ImportKind, file: string): FoundAlias | undefined {
    const { session, twins } = this.adapter
    const request = { path, kind, importer: file, resolveDir: dirname(file), namespace: 'file', isAhead: true }
    const importRequest = twins.importRequestOf(request)
    const answer = importRequest && session.ask(importRequest)
    if (!importRequest || (answer?.kind !== 'file' && answer?.kind !== 'package')) return undefined
    return { request, importRequest, answer }
  }

  /** An earlier plugin may take the alias from one importer, or for one kind of import, and not for another. */
  private async isOursToCorrect(alias: FoundAlias): Promise<boolean> {
    const { host, others } = this.adapter
    if (!(await this.verdicts.needsUs(alias))) return false
    return !others.hasEarlierResolvers || (await host.resolveWithoutUs(alias.request)) !== undefined
  }

  /** The relative import to write. */
  private async twinOf(alias: FoundAlias): Promise<string | undefined> {
    const { session, twins, build } = this.adapter
    const { importRequest, answer } = alias
    if (answer.kind === 'file' && !answer.isOpen) {
      const extensions = extensionsOf(build.initialOptions)
      const hostCompletes = !answer.isPinned && extensions.some(extension => answer.linkPath.endsWith(extension))
      const offerOf = hostCompletes ? targetOffer : fileOffer
      return this.unlessMovedAgain(alias, offerOf(session, importRequest.importer, answer))
    }
    const twin = await twins.find(alias)
    if (!twin) return undefined
    if (twin.offer.kind !== 'package') return this.unlessMovedAgain(alias, twin.offer)
    const { found } = twin
    return isFile(found) ? session.relativeImport(found.path, importRequest.importer) + found.suffix : undefined
  }

  /** Under `rootDirs` or `moduleSuffixes` the relative path comes back to us, and may then mean another file. */
  private unlessMovedAgain({ importRequest }: FoundAlias, { request, query, answer }: Offer): string | undefined {
    const { session } = this.adapter
    const specifier = request + query
    const again = session.movesRelativeImportsOf(importRequest.importer)
      ? session.ask({ ...importRequest, specifier })
      : undefined
    return !again || (again.kind === 'file' && again.path === answer?.path) ? specifier : undefined
  }
}

function kindOf({ keyword, isCall }: QuotedName): ImportKind {
  if (keyword === 'require') return 'require-call'
  return isCall ? 'dynamic-import' : 'import-statement'
}
