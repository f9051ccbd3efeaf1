import type { Answer, FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import type { Parent } from './commonjs-loader.ts'
import type { NodeMatcher, Request } from './matcher.ts'
import { AliasError, codeOf } from '../../core/diagnostics/errors.ts'
import { isRelative } from '../../core/paths.ts'
import { pathOf, queryForRequire } from '../complete.ts'
import { commonJsLoader } from './commonjs-loader.ts'
import { requireConditions } from './flags.ts'

const { dirname, isAbsolute, join } = process.getBuiltinModule('node:path')

const NOT_FOUND = 'MODULE_NOT_FOUND'

export interface RequireHook {
  /** Nothing, for an importer that is left to Node. */
  matcherFor: (importer: string | undefined) => NodeMatcher | undefined
  /** Whether `./sum` finds `sum.ts` where Node finds nothing. */
  completesRelative: boolean
  afterLoad?: (specifier: string) => void
}

/** Asks the hooks below us, and Node last. */
type Ask = (specifier: string, paths?: string[]) => string

export function hookRequire({ matcherFor, completesRelative, afterLoad }: RequireHook): void {
  const loader = commonJsLoader()
  const { _load: load, _resolveFilename: resolveFilename } = loader

  function lookupFor(specifier: string, parent: Parent, ask: Ask): RequireLookup | undefined {
    const matcher = parent && matcherFor(parent.filename ?? undefined)
    if (!matcher) return undefined
    const importer = parent.filename ?? join(matcher.root, 'index.js')
    return new RequireLookup(matcher, { specifier, importer, conditions: requireConditions }, ask)
  }

  // The file last handed to Node, to which no alias may be applied again.
  let handedOn: string | undefined

  // Node remembers answers by folder, but two files of one folder may belong to different configs.
  loader._load = function (specifier, parent, ...rest) {
    const ask: Ask = name => resolveFilename.call(loader, name, parent, false)
    handedOn = lookupFor(specifier, parent, ask)?.file()
    const exports = load.call(this, handedOn ?? specifier, parent, ...rest)
    afterLoad?.(specifier)
    return exports
  }

  loader._resolveFilename = function (specifier, parent, isMain, options) {
    const ask: Ask = (name, paths) =>
      resolveFilename.call(this, name, parent, isMain, paths ? { ...options, paths } : options)
    const isOurs = !options?.paths && specifier !== handedOn
    const lookup = isOurs ? lookupFor(specifier, parent, ask) : undefined
    return lookup ? lookup.run(completesRelative) : ask(specifier)
  }
}

class RequireLookup {
  private readonly answer: Answer | undefined

  constructor(
    private readonly matcher: NodeMatcher,
    private readonly request: Request,
    private readonly ask: Ask,
  ) {
    this.answer = matcher.answer(request)
  }

  /** The name to load in place of the specifier, if its alias leads to a file. */
  file(): string | undefined {
    return this.answer?.kind === 'file' ? this.nameOf(this.answer) : undefined
  }

  run(completesRelative: boolean): string {
    const { answer, request } = this
    switch (answer?.kind) {
      case undefined:
        return completesRelative ? this.askAndComplete() : this.ask(request.specifier)
      case 'file':
        return this.ask(this.nameOf(answer))
      case 'package':
        return this.toPackage(answer)
      case 'missing':
        return this.afterMiss(answer)
      case 'external':
        throw new AliasError(
          `${JSON.stringify(request.specifier)} is mapped to ${answer.url}, and require() cannot load a URL.`,
          { file: request.importer },
        )
    }
  }

  private nameOf(answer: FileAnswer): string {
    const query = queryForRequire(answer)
    const found = answer.isOpen && this.offer(answer.target, query)
    return found && !this.matcher.outranks(answer, found) ? found : answer.linkPath + query
  }

  private toPackage({ request, query, from, file }: PackageAnswer): string {
    try {
      return this.ask(request + query, [from])
    } catch (error) {
      if (file) return this.ask(file.linkPath)
      throw this.asMiss(error)
    }
  }

  private afterMiss({ final, targets }: MissAnswer): string {
    const { matcher, request } = this
    if (final) throw matcher.blocked(request, NOT_FOUND)
    for (const { path, query } of targets) {
      const found = this.offer(path, query)
      if (found) return found
    }
    let found: string
    try {
      found = this.ask(request.specifier)
    } catch (error) {
      throw this.asMiss(error)
    }
    if (!isAbsolute(found) || matcher.isPackage(request, found)) return found
    throw matcher.miss(request, NOT_FOUND)
  }

  /** Lets Node complete a target, by `require.extensions` and a folder's package.json. */
  private offer(target: string, query: string): string | undefined {
    try {
      return this.ask(this.matcher.native(target) + query)
    } catch (error) {
      if (codeOf(error) === NOT_FOUND) return undefined
      throw error
    }
  }

  /** Node's own answer; where it has none, a relative name with our extensions. */
  private askAndComplete(): string {
    const { specifier, importer } = this.request
    try {
      return this.ask(specifier)
    } catch (error) {
      const isIncomplete = codeOf(error) === NOT_FOUND && (isRelative(specifier) || isAbsolute(specifier))
      const file = isIncomplete && this.matcher.complete(pathOf(specifier, dirname(importer)))
      if (!file) throw error
      return this.ask(file)
    }
  }

  private asMiss(error: unknown): unknown {
    return codeOf(error) === NOT_FOUND ? this.matcher.miss(this.request, NOT_FOUND) : error
  }
}
