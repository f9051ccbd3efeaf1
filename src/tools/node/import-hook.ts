import type { NodeMatcher, Request } from './matcher.ts'
import { codeOf } from '../../core/diagnostics/errors.ts'
import { isBare } from '../../core/specifier.ts'

const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url')

interface Context {
  conditions: Iterable<string>
  parentURL?: string
}

/** Hooks are synchronous under `module.registerHooks` and asynchronous under `module.register`. */
type Outcome = { url: string } | Promise<{ url: string }>

export type ResolveHook = (
  specifier: string,
  context: Context,
  next: (specifier: string, context?: Context) => Outcome,
) => Outcome

const NOT_FOUND = 'ERR_MODULE_NOT_FOUND'
const INCOMPLETE = [NOT_FOUND, 'ERR_UNSUPPORTED_DIR_IMPORT']

const urlOf = (error: unknown): string | undefined => (error as { url?: string | URL } | undefined)?.url?.toString()

function attempt(action: () => Outcome, recover: (error: unknown) => Outcome): Outcome {
  try {
    const outcome = action()
    return 'then' in outcome ? outcome.catch(recover) : outcome
  } catch (error) {
    return recover(error)
  }
}

export function createImportHook(matcher: NodeMatcher): ResolveHook {
  return (specifier, context, next) => {
    const { parentURL } = context
    const conditions = [...context.conditions]
    // `require` has a hook of its own, and no alias may be applied twice.
    if (!parentURL?.startsWith('file:') || !conditions.includes('import')) return next(specifier, context)

    const toFile = (path: string, query: string): Outcome =>
      next(pathToFileURL(path).href + query, { ...context, parentURL })
    const byNode = (name: string, from: string): Outcome =>
      attempt(
        () => next(name, { ...context, parentURL: from }),
        error => {
          if (!INCOMPLETE.includes(codeOf(error) ?? '')) throw error
          const url = isBare(name)
            ? URL.parse(urlOf(error) ?? matcher.urlInPackage(name, from) ?? '')
            : URL.parse(name, from)
          const file = url?.protocol === 'file:' && matcher.complete(fileURLToPath(url))
          if (!file) throw error
          return toFile(file, url.search + url.hash)
        },
      )

    // The parent of a module named by `--import` is the working directory.
    const request: Request = {
      specifier,
      importer: fileURLToPath(parentURL.endsWith('/') ? `${parentURL}index.js` : parentURL),
      conditions,
    }
    const answer = matcher.answer(request)
    switch (answer?.kind) {
      case undefined:
        return byNode(specifier, parentURL)
      case 'file':
        return toFile(answer.linkPath, answer.query)
      case 'external':
        return next(answer.url, context)
      case 'package':
        return attempt(
          () => byNode(answer.request + answer.query, pathToFileURL(`${answer.from}/index.js`).href),
          error => {
            if (answer.file) return toFile(answer.file.linkPath, answer.query)
            throw codeOf(error) === NOT_FOUND ? matcher.miss(request, NOT_FOUND) : error
          },
        )
      case 'missing': {
        if (answer.final)
          throw matcher.miss(request, specifier[0] === '#' ? 'ERR_PACKAGE_IMPORT_NOT_DEFINED' : NOT_FOUND)
        const onlyPackage = (result: { url: string }): { url: string } => {
          if (result.url.startsWith('file:') && !matcher.isPackage(request, fileURLToPath(result.url)))
            throw new Error('No package')
          return result
        }
        return attempt(
          () => {
            const outcome = byNode(specifier, parentURL)
            return 'then' in outcome ? outcome.then(onlyPackage) : onlyPackage(outcome)
          },
          error => {
            // With `url` set, `import.meta.resolve` still gives what Node gives for a file that is yet to be written.
            throw Object.assign(matcher.miss(request, NOT_FOUND), { url: urlOf(error) })
          },
        )
      }
    }
  }
}
