import type { ImportRequest } from './import-request.ts'

const isSameKind = (one: ImportRequest, other: ImportRequest): boolean =>
  one.requestType === other.requestType &&
  (one.conditions === other.conditions || one.conditions.join() === other.conditions.join())

/** Requests that differ in their specifier, type or conditions. Their importers are not compared. */
export class RequestSet<Request extends ImportRequest> {
  private readonly bySpecifier = new Map<string, Request[]>()

  /** The member that equals a request. */
  find(request: ImportRequest): Request | undefined {
    return this.bySpecifier.get(request.specifier)?.find(member => isSameKind(member, request))
  }

  /** Adds a request that `find` did not find. */
  add(request: Request): void {
    const members = this.bySpecifier.get(request.specifier)
    if (members) members.push(request)
    else this.bySpecifier.set(request.specifier, [request])
  }
}
