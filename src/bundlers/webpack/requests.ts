import type { Path } from '../../common/paths.ts'
import type { RequestType } from '../../core/index.ts'
import type { Offer } from '../../host/offers.ts'
import type { Session } from '../shared/session.ts'
import { twinOf } from '../shared/twin.ts'

/** The request type for each `dependencyType` that webpack and the style loaders use. */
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

/** Escapes a path, so that webpack and Rspack read no part of it as a query. */
export const escapePath = (path: string): string => path.replace(QUERY_MARK, '\0$&')

/** The offer as a request that the host resolves from `folder`. */
export function requestOf(session: Session, offer: Offer, importer: Path, folder: Path): string {
  const twin = twinOf(session, offer, importer, folder)
  return (offer.kind === 'target' || offer.kind === 'file' ? escapePath(twin) : twin) + offer.query
}

export interface ExtensionSettings {
  extensions?: string[]
  byDependency?: Record<string, { extensions?: string[] } | undefined>
}

/** The extensions that the user listed in these `resolve` settings, without the defaults that `'...'` stands for. */
export function extensionsListedIn(settings: ExtensionSettings[], dependencyType = 'default'): string[] {
  return settings
    .flatMap(({ extensions = [], byDependency = {} }) => [
      ...extensions,
      ...((byDependency[dependencyType] ?? byDependency.default)?.extensions ?? []),
    ])
    .filter(extension => extension !== '...')
}
