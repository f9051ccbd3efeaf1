// For the resolvers that webpack and Rspack lend to a loader or to an externals function.
import type { Answer, ExternalAnswer } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import { isOutranked, offersFor } from '../shared/offers.ts'
import { requestOf } from './requests.ts'

type Result = string | false | undefined
export type Done = (error: Error | null, result?: Result, details?: unknown) => void
export type Resolve = (folder: string, request: string, done: Done) => void

export interface LentResolver {
  resolve: Resolve
  /** Those that its borrower asked for. */
  extensions: readonly string[] | undefined
}

/** Gives `done` the first offer that the host resolves from `folder`. */
export function resolveOffers(
  session: Session,
  importRequest: ImportRequest,
  answer: Exclude<Answer, ExternalAnswer>,
  folder: string,
  { resolve, extensions = session.userExtensions }: LentResolver,
  done: Done,
): void {
  const offers = offersFor(session, importRequest, answer, session.fileIn(folder))
  const tryFrom = (index: number): void => {
    const offer = offers[index]
    if (!offer) return done(session.miss(importRequest))
    resolve(offer.folder ?? folder, requestOf(offer), (error, result, details) => {
      const isRefused = error || (result && isOutranked(session, offer, result, extensions))
      if (isRefused) tryFrom(index + 1)
      else done(null, result, details)
    })
  }
  tryFrom(0)
}

/** What `getResolve` gives may be called without a callback. */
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
