// Adds aliases to the resolvers that webpack and Rspack give to a loader or to an externals function.
import type { NativePath } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { Session } from '../shared/session.ts'
import { AliasError } from '../../common/errors.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { negotiate, runWithCallback } from '../../host/negotiate.ts'
import { spelledFor } from '../../host/spelling.ts'
import { unlessHostAlias } from '../shared/host-alias.ts'
import { requestOf } from './requests.ts'

type Result = string | false | undefined
export type Done = (error: Error | null, result?: Result, details?: unknown) => void
export type Resolve = (folder: string, request: string, done: Done) => void

export interface WrappedResolver {
  resolve: Resolve
  /** The extensions that the loader or the function asked for. */
  extensions: readonly string[] | undefined
  /** Reports a broken config separately, since some loaders swallow a resolver's error. */
  onBrokenConfig?: (error: AliasError) => void
}

/** Resolves a request through the host's resolver, with our aliases. */
export function resolveWithAliases(
  session: Session,
  hostAliases: HostAlias[],
  asked: ImportRequest,
  folder: NativePath,
  resolver: WrappedResolver,
  done: Done,
): void {
  const { engine } = session
  const importRequest = unlessHostAlias(session, hostAliases, asked)
  let answer: Answer | undefined
  try {
    answer = importRequest && session.ask(importRequest)
  } catch (error) {
    if (!(error instanceof AliasError)) throw error
    resolver.onBrokenConfig?.(error)
    return done(error)
  }
  if (!importRequest || !answer || answer.kind === 'external') return resolver.resolve(folder, asked.specifier, done)

  const negotiator = { engine, userExtensions: resolver.extensions ?? session.userExtensions }
  runWithCallback(
    negotiate<[Result, unknown]>(negotiator, importRequest, answer),
    (offer, reply) => {
      const request = requestOf(session, offer, asked.importer, toPath(folder))
      const from = offer.kind === 'package' ? toNative(spelledFor(engine, asked.importer, folder, offer.from)) : folder
      resolver.resolve(from, request, (error, result, details) =>
        reply(error ? { error } : { found: [result, details], file: result ? engine.splitId(result)[0] : undefined }),
      )
    },
    outcome => (outcome.kind === 'found' ? done(null, ...outcome.found) : done(session.miss(importRequest))),
  )
}

/** Lets a resolver be called without a callback, as the result of `getResolve` can be. */
export function withPromise(
  resolve: Resolve,
): (folder: string, request: string, done?: Done) => Promise<Result> | void {
  return (folder, request, done) => {
    if (done) return resolve(folder, request, done)
    return new Promise((fulfil, reject) => {
      resolve(folder, request, (error, result) => (error ? reject(error) : fulfil(result)))
    })
  }
}
