// Puts an answer to a host. Hosts reply at once, with a promise or through a callback. So the negotiation is a
// generator that never calls the host, and each of those styles has a driver.
import type { Path } from '../common/paths.ts'
import type { Engine, FileAnswer } from '../core/index.ts'
import type { ImportRequest } from './import-request.ts'
import type { Negotiable, Offer } from './offers.ts'
import { extname } from '../common/paths.ts'
import { outranks } from '../core/index.ts'
import { offersFor } from './offers.ts'

export interface Negotiator {
  engine: Engine
  /** The extensions that the user listed for the host. A file with one of them is the user's choice. */
  userExtensions?: readonly string[]
}

/** A host's reply to one offer. An empty reply refuses the offer. */
export interface Reply<Found> {
  /** The result, in the host's own form. */
  found?: Found
  /** The file behind `found`. If it is given, a completed target is checked against TypeScript's order. */
  file?: Path
  /** Why the host refused. */
  error?: unknown
}

export type Outcome<Found> =
  | { kind: 'found'; found: Found; offer: Offer }
  /** Our file exists, but the host did not take it. `error` is what the host said about that file. */
  | { kind: 'refused'; answer: FileAnswer; error: unknown }
  /** No offer was taken. `error` is what the host said about the package or the name. */
  | { kind: 'missing'; error: unknown }

export type Negotiation<Found> = Pick<Generator<Offer, Outcome<Found>, Reply<Found>>, 'next'>

/** Yields each offer, is told the host's reply, and returns the outcome. */
export function* negotiate<Found>(
  negotiator: Negotiator,
  importRequest: ImportRequest,
  answer: Negotiable,
): Generator<Offer, Outcome<Found>, Reply<Found>> {
  let errorOfName: unknown
  for (const offer of offersFor(negotiator.engine, importRequest, answer)) {
    const { found, file, error } = yield offer
    if (found !== undefined && !isOutranked(negotiator, offer, file)) return { kind: 'found', found, offer }
    if (offer.kind === 'file') return { kind: 'refused', answer: offer.answer, error }
    // A target is only a guess at what the host may know, so its error is not worth reporting.
    if (offer.kind !== 'target') errorOfName = error
  }
  return { kind: 'missing', error: errorOfName }
}

/** Whether the host completed a target to `a.js` by its default order, where TypeScript's order gives `a.ts`. */
export function isOutranked({ engine, userExtensions }: Negotiator, offer: Offer, file: Path | undefined): boolean {
  if (file === undefined || offer.kind !== 'target' || !offer.answer?.isOpen) return false
  return outranks(engine, offer.answer, file, userExtensions)
}

/**
 * Whether `extensionAlias` has swapped our file for one that differs only in its extension. That is wrong if the editor
 * chose the file, or if we added the extension ourselves.
 */
export function isSwappedForSibling(offer: Offer, file: Path | undefined): boolean {
  if (offer.kind !== 'file' || file === undefined || file === offer.path) return false
  const { isPinned, target, linkPath } = offer.answer
  const stemOf = (path: Path): string => path.slice(0, path.length - extname(path).length)
  return (isPinned || target !== linkPath) && stemOf(file) === stemOf(offer.path)
}

/** The driver for a host that replies at once. */
export function runSync<Found>(negotiation: Negotiation<Found>, ask: (offer: Offer) => Reply<Found>): Outcome<Found> {
  let step = negotiation.next()
  while (!step.done) step = negotiation.next(ask(step.value))
  return step.value
}

/** The driver for a host that may reply with a promise. It stays synchronous for as long as the host does. */
export function runAsync<Found>(
  negotiation: Negotiation<Found>,
  ask: (offer: Offer) => Reply<Found> | Promise<Reply<Found>>,
  step = negotiation.next(),
): Outcome<Found> | Promise<Outcome<Found>> {
  if (step.done) return step.value
  const goOn = (reply: Reply<Found>): Outcome<Found> | Promise<Outcome<Found>> =>
    runAsync(negotiation, ask, negotiation.next(reply))
  const reply = ask(step.value)
  return 'then' in reply ? reply.then(goOn) : goOn(reply)
}

/** The driver for a host that replies through a callback. */
export function runWithCallback<Found>(
  negotiation: Negotiation<Found>,
  ask: (offer: Offer, reply: (reply: Reply<Found>) => void) => void,
  done: (outcome: Outcome<Found>) => void,
  step = negotiation.next(),
): void {
  if (step.done) done(step.value)
  else ask(step.value, reply => runWithCallback(negotiation, ask, done, negotiation.next(reply)))
}
