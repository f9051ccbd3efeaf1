import type { FileAnswer, MissAnswer, PackageAnswer } from '../../core/types.ts'
import type { NodeMatcher, Request } from './matcher.ts'
import { codeOf } from '../../core/diagnostics/errors.ts'
import { isBare, packageNameOf } from '../../core/specifier.ts'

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
type Outcome = Resolved | Promise<Resolved>

type Next = (specifier: string, context?: Context) => Outcome

export type ResolveHook = (specifier: string, context: Context, next: Next) => Outcome

const NOT_FOUND = 'ERR_MODULE_NOT_FOUND'
const INCOMPLETE = [NOT_FOUND, 'ERR_UNSUPPORTED_DIR_IMPORT']

const urlOf = (error: unknown): string | undefined => (error as { url?: string | URL } | undefined)?.url?.toString()

const fileOf = ({ url }: Resolved): string | undefined => (url.startsWith('file:') ? fileURLToPath(url) : undefined)

/** `promise.then(accept, recover)`, for an action that may be synchronous. */
function attempt(
  action: () => Outcome,
  recover: (error: unknown) => Outcome,
  accept: (resolved: Resolved) => Outcome = resolved => resolved,
): Outcome {
  let outcome: Outcome
  try {
    outcome = action()
  } catch (error) {
    return recover(error)
  }
  return 'then' in outcome ? outcome.then(accept, recover) : accept(outcome)
}

export function createImportHook(matcher: NodeMatcher): ResolveHook {
  return (specifier, context, next) => {
    const { parentURL: parent = '' } = context
    // `mock.module` of Node 20 gives the path of a CommonJS caller.
    const parentURL = isAbsolute(parent) ? pathToFileURL(parent).href : parent
    const conditions = [...context.conditions]
    // `require` has a hook of its own, and no alias may be applied twice.
    if (!parentURL.startsWith('file:') || !conditions.includes('import')) return next(specifier, context)
    // The parent of a module named by `--import` is the working directory.
    const importer = fileURLToPath(parentURL.endsWith('/') ? `${parentURL}index.js` : parentURL)
    const ask: Ask = (name, from = parentURL) => next(name, { ...context, parentURL: from })
    return new ImportLookup(matcher, { specifier, importer, conditions }, parentURL, ask).run()
  }
}

/** Asks the loaders below us, and Node last. */
type Ask = (specifier: string, parentURL?: string) => Outcome

class ImportLookup {
  constructor(
    private readonly matcher: NodeMatcher,
    private readonly request: Request,
    private readonly parentURL: string,
    private readonly ask: Ask,
  ) {}

  run(): Outcome {
    const answer = this.matcher.answer(this.request)
    switch (answer?.kind) {
      case undefined:
        return this.askAndComplete(this.request.specifier)
      case 'file':
        return this.toFile(answer)
      case 'external':
        return this.ask(answer.url)
      case 'package':
        return this.toPackage(answer)
      case 'missing':
        if (answer.final) throw this.matcher.blocked(this.request, NOT_FOUND)
        return this.offerTargets(answer, 0)
    }
  }

  private toFile(answer: FileAnswer): Outcome {
    const ours = (): Outcome => this.askForPath(answer.linkPath, answer.query)
    if (!answer.isOpen) return ours()
    // Node completes no name, but a loader such as tsx does.
    const uncompleted = (): Outcome => this.askForPath(this.matcher.native(answer.target), answer.query)
    return attempt(uncompleted, ours, resolved => {
      const file = fileOf(resolved)
      return file && this.matcher.outranks(answer, file) ? ours() : resolved
    })
  }

  private toPackage({ request, query, from, file }: PackageAnswer): Outcome {
    return attempt(
      () => this.askAndComplete(request + query, pathToFileURL(`${from}/index.js`).href),
      error => {
        if (file) return this.askForPath(file.linkPath, query)
        throw codeOf(error) === NOT_FOUND ? this.matcher.miss(this.request, NOT_FOUND) : error
      },
    )
  }

  /** A loader may have a virtual file there. */
  private offerTargets(miss: MissAnswer, index: number): Outcome {
    const target = miss.targets[index]
    if (!target) return this.asPackageName(miss)
    return attempt(
      () => this.askForPath(this.matcher.native(target.path), target.query),
      () => this.offerTargets(miss, index + 1),
    )
  }

  private asPackageName({ targets: [target] }: MissAnswer): Outcome {
    const { matcher, request } = this
    const fail = (error?: unknown): never => {
      // With `url` set, `import.meta.resolve` gives it, as for the relative name of a file that is yet to be written.
      const isPath = target && !packageNameOf(request.specifier)
      const url = isPath ? pathToFileURL(matcher.native(target.path)).href + target.query : urlOf(error)
      throw Object.assign(matcher.miss(request, NOT_FOUND), { url })
    }
    return attempt(
      () => this.askAndComplete(request.specifier),
      fail,
      resolved => {
        const file = fileOf(resolved)
        return !file || matcher.isPackage(request, file) ? resolved : fail()
      },
    )
  }

  private askForPath(path: string, query: string): Outcome {
    return this.ask(pathToFileURL(path).href + query)
  }

  /** Node's own answer; where it has none, the name with its extension or index. */
  private askAndComplete(name: string, from = this.parentURL): Outcome {
    return attempt(
      () => this.ask(name, from),
      error => {
        if (!INCOMPLETE.includes(codeOf(error) ?? '')) throw error
        const spelled = isBare(name) ? (urlOf(error) ?? this.matcher.urlInPackage(name, from)) : name
        const url = spelled === undefined ? null : URL.parse(spelled, from)
        const file = url?.protocol === 'file:' && this.matcher.complete(fileURLToPath(url))
        if (!file) throw error
        return this.askForPath(file, url.search + url.hash)
      },
    )
  }
}
