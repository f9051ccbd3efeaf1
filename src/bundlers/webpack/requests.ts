import type { RequestType } from '../../core/request-types.ts'
import type { Offer } from '../shared/offers.ts'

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
