import type { Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { Reply } from '../../host/negotiate.ts'
import type { Offer } from '../../host/offers.ts'
import type { NodeMatcher, NodeRequest } from './matcher.ts'
import { codeOf } from '../../common/errors.ts'
import { childOf, toPath } from '../../common/paths.ts'
import { isBare, packageNameOf } from '../../common/specifier.ts'
import { runAsync } from '../../host/negotiate.ts'

const { isAbsolute } = process.getBuiltinModule('node:path')
const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url')

interface Context {
  conditions: Iterable<string>
  parentURL?: string
}

interface Resolved {
  url: string
}

/** Hooks are synchronous under `module.registerHooks` and asynchronous under `module.register`. */
type MaybePromise<Value> = Value | Promise<Value>
type Resolving = MaybePromise<Resolved>

type Next = (specifier: string, context?: Context) => Resolving

export type ResolveHook = (specifier: string, context: Context, next: Next) => Resolving

const NOT_FOUND = 'ERR_MODULE_NOT_FOUND'
const INCOMPLETE = [NOT_FOUND, 'ERR_UNSUPPORTED_DIR_IMPORT']

const urlOf = (error: unknown): string | undefined => (error as { url?: string | URL } | undefined)?.url?.toString()

const fileOf = ({ url }: Resolved): Path | undefined =>
  url.startsWith('file:') ? toPath(fileURLToPath(url)) : undefined

/** Like `promise.then(accept, recover)`, for an action that may be synchronous. */
function attempt<Value extends object, Result>(
  action: () => MaybePromise<Value>,
  accept: (value: Value) => MaybePromise<Result>,
  recover: (error: unknown) => MaybePromise<Result> = rethrow,
): MaybePromise<Result> {
  let value: MaybePromise<Value>
  try {
    value = action()
  } catch (error) {
    return recover(error)
  }
  return 'then' in value ? (value as Promise<Value>).then(accept, recover) : accept(value)
}

function rethrow(error: unknown): never {
  throw error
}

export function createImportHook(matcher: NodeMatcher): ResolveHook {
  return (specifier, context, next) => {
    const { parentURL: given = '' } = context
    // `mock.module` in Node 20 passes the path of a CommonJS caller, not its URL.
    const parentURL = isAbsolute(given) ? pathToFileURL(given).href : given
    const conditions = [...context.conditions]
    // `require` has its own hook, and no alias may be applied twice.
    if (!parentURL.startsWith('file:') || !conditions.includes('import')) return next(specifier, context)
    // The parent of a module named by `--import` is the working directory.
    const parent = fileURLToPath(parentURL.endsWith('/') ? `${parentURL}index.js` : parentURL)
    const ask: Ask = (name, from = parentURL) => next(name, { ...context, parentURL: from })
    return new ImportLookup(matcher, { specifier, importer: toPath(parent), parent, conditions }, parentURL, ask).run()
  }
}

/** Asks the next loaders, and finally Node. */
type Ask = (specifier: string, parentURL?: string) => Resolving

class ImportLookup {
  constructor(
    private readonly matcher: NodeMatcher,
    private readonly request: NodeRequest,
    private readonly parentURL: string,
    private readonly ask: Ask,
  ) {}

  run(): Resolving {
    const { matcher, request } = this
    const answer = matcher.answer(request)
    if (!answer) return this.askAndComplete(request.specifier)
    if (answer.kind === 'external') return this.ask(answer.url)
    if (answer.kind === 'file' && !answer.isOpen) return this.ask(this.hrefOf(answer.linkPath) + answer.query)
    if (answer.kind === 'missing' && answer.final) throw matcher.blocked(request, NOT_FOUND)
    return attempt(
      () => runAsync(matcher.negotiate<Resolved>(request, answer), offer => this.replyTo(offer)),
      outcome => {
        if (outcome.kind === 'found') return outcome.found
        throw outcome.kind === 'refused' ? outcome.error : this.missError(answer, outcome.error)
      },
    )
  }

  private hrefOf(path: Path): string {
    return pathToFileURL(this.matcher.spell(this.request, path)).href
  }

  private replyTo(offer: Offer): MaybePromise<Reply<Resolved>> {
    return attempt<Resolved, Reply<Resolved>>(
      () => this.resolveOffer(offer),
      found => {
        const file = fileOf(found)
        return offer.kind === 'name' && file && !this.matcher.isPackage(this.request, file) ? {} : { found, file }
      },
      error => ({ error }),
    )
  }

  private resolveOffer(offer: Offer): Resolving {
    switch (offer.kind) {
      // Node adds no extension, but a loader such as tsx does. A loader may also have a virtual file there.
      case 'target':
        return this.ask(this.hrefOf(offer.path) + offer.query)
      case 'file':
        return this.ask(this.hrefOf(offer.answer.linkPath) + offer.query)
      case 'package':
        return this.askAndComplete(offer.request + offer.query, this.hrefOf(childOf(offer.from, 'index.js')))
      case 'name':
        return this.askAndComplete(offer.request)
    }
  }

  private missError(answer: Answer, errorOfNode: unknown): unknown {
    const { matcher, request } = this
    if (answer.kind !== 'missing')
      return codeOf(errorOfNode) === NOT_FOUND ? matcher.miss(request, NOT_FOUND) : errorOfNode
    const [target] = answer.targets
    // `import.meta.resolve` returns the error's `url`, as it does for a relative name whose file does not exist yet.
    const url =
      target && !packageNameOf(request.specifier) ? this.hrefOf(target.path) + target.query : urlOf(errorOfNode)
    return Object.assign(matcher.miss(request, NOT_FOUND), { url })
  }

  /** Node's own answer. If it has none, the name is tried with an extension or an index. */
  private askAndComplete(name: string, from = this.parentURL): Resolving {
    return attempt(
      () => this.ask(name, from),
      resolved => resolved,
      error => {
        if (!INCOMPLETE.includes(codeOf(error) ?? '')) throw error
        const location = isBare(name) ? (urlOf(error) ?? this.matcher.urlInPackage(name, from)) : name
        const url = location === undefined ? null : URL.parse(location, from)
        const file = url?.protocol === 'file:' && this.matcher.complete(fileURLToPath(url))
        if (!file) throw error
        return this.ask(this.hrefOf(file) + url.search + url.hash)
      },
    )
  }
}
