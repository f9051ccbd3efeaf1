import type { RequestType } from '../../core/request-types.ts'
import type { FileAnswer, PackageAnswer } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Offer } from '../shared/offers.ts'
import type { Session } from '../shared/session.ts'

/** By the `dependencyType` that webpack and the style loaders give a request. */
export const REQUEST_TYPES = new Map<string | undefined, RequestType>([
  ['css', 'css'],
  ['icss', 'css'],
  ['css-import', 'css'],
  ['css-import-local-module', 'css'],
  ['css-import-global-module', 'css'],
  ['sass', 'sass'],
  ['less', 'less'],
  ['stylus', 'stylus'],
  ['url', 'url'],
  ['worker', 'url'],
])

/** What the host's resolver is to look up, and from which folder. */
export interface HostRequest {
  request: string
  folder?: string
}

/** From `resolve.alias` as the user wrote it, or as a resolver holds it. */
export function aliasKeysOf(
  alias: { name: string; onlyModule?: boolean }[] | Record<string, unknown> | false | undefined,
): string[] {
  return Array.isArray(alias)
    ? alias.map(({ name, onlyModule }) => (onlyModule ? `${name}$` : name))
    : Object.keys(alias || {})
}

export function requestFor(
  session: Session,
  importRequest: ImportRequest,
  answer: FileAnswer | PackageAnswer,
  folder: string,
): HostRequest {
  if (answer.kind === 'package') return { request: answer.request + answer.query, folder: answer.from }
  // Unescaped, a `#` in a name would start a fragment.
  return {
    request:
      session
        .relativeImport(session.pathOf(answer, importRequest.importer), session.fileIn(folder))
        .replace(/[#?]/g, '\0$&') + answer.query,
  }
}

/** In `a#1?.js`, the `#` and the `?`, which would start a fragment and a query. */
const QUERY_MARK = /[#?]/g

export function requestOf({ kind, request, query }: Offer): string {
  const isPath = kind === 'target' || kind === 'file'
  return (isPath ? request.replace(QUERY_MARK, '\0$&') : request) + query
}

export interface ExtensionSettings {
  extensions?: string[]
  byDependency?: Record<string, { extensions?: string[] } | undefined>
}

/** What the user listed in these `resolve` settings, as opposed to the defaults that `'...'` stands for. */
export function extensionsListedIn(settings: ExtensionSettings[], dependencyType = 'default'): string[] {
  return settings
    .flatMap(({ extensions = [], byDependency = {} }) => [
      ...extensions,
      ...((byDependency[dependencyType] ?? byDependency.default)?.extensions ?? []),
    ])
    .filter(extension => extension !== '...')
}
