import type { Path } from '../../common/paths.ts'
import type { Answer, FileAnswer } from '../../core/index.ts'
import type { Outcome } from '../../host/negotiate.ts'
import type { Negotiable, Offer } from '../../host/offers.ts'
import type { NodeMatcher, NodeRequest } from './matcher.ts'
import type { Parent } from './patches/commonjs-loader.ts'
import { AliasError, codeOf } from '../../common/errors.ts'
import { dirname, toPath } from '../../common/paths.ts'
import { queryForRequire } from '../../host/complete.ts'
import { runSync } from '../../host/negotiate.ts'
import { requireConditions } from './flags.ts'
import { commonJsLoader } from './patches/commonjs-loader.ts'

const { isAbsolute } = process.getBuiltinModule('node:path')

const NOT_FOUND = 'MODULE_NOT_FOUND'

export interface RequireHook {
  /** The matcher for an importer, or undefined to leave it to Node. */
  matcherFor: (importer: Path | undefined) => NodeMatcher | undefined
  /** Whether `./sum` finds `sum.ts` where Node finds nothing. */
  completesRelative: boolean
  afterLoad?: (specifier: string) => void
}

/** Asks the next hooks, and finally Node. */
type Ask = (specifier: string, paths?: string[]) => string

export function hookRequire({ matcherFor, completesRelative, afterLoad }: RequireHook): void {
  const loader = commonJsLoader()
  const { _load: load, _resolveFilename: resolveFilename } = loader

  function lookupFor(specifier: string, parent: Parent, ask: Ask): RequireLookup | undefined {
    const file = parent?.filename ? toPath(parent.filename) : undefined
    const matcher = parent && matcherFor(file)
    if (!matcher) return undefined
    const importer = file ?? toPath('index.js', toPath(matcher.root))
    const request = { specifier, importer, parent: parent.filename || matcher.root, conditions: requireConditions }
    return new RequireLookup(matcher, request, ask)
  }

  // The file that we last passed to Node. No alias may be applied to it again.
  let handedOn: string | undefined

  // `_load` is wrapped too, since Node caches answers by folder, and two files of one folder may belong to different
  // configs.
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
    private readonly request: NodeRequest,
    private readonly ask: Ask,
  ) {
    this.answer = matcher.answer(request)
  }

  /** The name to load instead of the specifier, if its alias leads to a file. */
  file(): string | undefined {
    return this.answer?.kind === 'file' ? this.nameOf(this.answer) : undefined
  }

  run(completesRelative: boolean): string {
    const { answer, request, matcher } = this
    if (!answer) return completesRelative ? this.askAndComplete() : this.ask(request.specifier)
    if (answer.kind === 'file') return this.ask(this.nameOf(answer))
    if (answer.kind === 'external') {
      throw new AliasError(
        `${JSON.stringify(request.specifier)} is mapped to ${answer.url}, and require() cannot load a URL.`,
        { file: request.importer },
      )
    }
    if (answer.kind === 'missing' && answer.final) throw matcher.blocked(request, NOT_FOUND)
    const outcome = this.negotiate(answer)
    if (outcome.kind === 'found') return outcome.found
    if (outcome.kind === 'refused') return this.ask(this.spell(outcome.answer.linkPath))
    throw outcome.error && codeOf(outcome.error) !== NOT_FOUND ? outcome.error : matcher.miss(request, NOT_FOUND)
  }

  private spell(path: Path): string {
    return this.matcher.spell(this.request, path)
  }

  private nameOf(answer: FileAnswer): string {
    const outcome = answer.isOpen ? this.negotiate(answer) : undefined
    return outcome?.kind === 'found'
      ? outcome.found
      : this.spell(answer.linkPath) + queryForRequire(answer.query, answer)
  }

  private negotiate(answer: Negotiable): Outcome<string> {
    const { matcher, request } = this
    return runSync(matcher.negotiate<string>(request, answer), offer => {
      try {
        const found = this.resolveOffer(offer)
        const file = found && isAbsolute(found) ? toPath(found) : undefined
        return offer.kind === 'name' && file && !matcher.isPackage(request, file) ? {} : { found, file }
      } catch (error) {
        // A broken package.json in a target's folder fails the relative import too.
        if (offer.kind === 'target' && codeOf(error) !== NOT_FOUND) throw error
        return { error }
      }
    })
  }

  private resolveOffer(offer: Offer): string | undefined {
    switch (offer.kind) {
      // Node completes a target by `require.extensions` and by a folder's package.json.
      case 'target':
        return this.ask(this.spell(offer.path) + queryForRequire(offer.query, offer.answer))
      case 'package':
        return this.ask(offer.request + offer.query, [this.spell(offer.from)])
      case 'name':
        return this.ask(offer.request)
    }
  }

  /** Node's own answer. If it has none, a relative name is tried with our extensions. */
  private askAndComplete(): string {
    const { specifier, importer } = this.request
    try {
      return this.ask(specifier)
    } catch (error) {
      const file = codeOf(error) === NOT_FOUND && this.matcher.complete(specifier, dirname(importer))
      if (!file) throw error
      return this.ask(this.spell(file))
    }
  }
}
