// The host's own `alias` setting comes first, except for an entry that only repeats a key of the app's config.
import type { Match } from '../../core/types.ts'
import type { ImportRequest } from './import-request.ts'
import type { Session } from './session.ts'
import { isCatchAll } from '../../core/decide.ts'
import { isAbsolute, join, resolveFrom, withForwardSlashes, withoutSlash } from '../../core/paths.ts'
import { matchPaths } from '../../core/sources/tsconfig.ts'
import { splitAt } from '../../core/specifier.ts'

export interface HostAlias {
  /** A string is in webpack's form: `ui`, `ui$` or `ui/*`. */
  key: string | RegExp
  /** Only strings count. */
  targets: unknown[]
}

type AliasEntry =
  { find: string | RegExp; replacement: string } | { name: string; alias?: unknown; onlyModule?: boolean }

/** From a table as the user writes it, or from the list that Vite or a resolver of webpack's makes of that. */
export function hostAliasesOf(
  setting: readonly AliasEntry[] | Record<string, unknown> | false | undefined,
): HostAlias[] {
  if (!Array.isArray(setting))
    return Object.entries(setting || {}).map(([key, target]) => ({ key, targets: [target].flat() }))
  return (setting as AliasEntry[]).map(entry => {
    if ('find' in entry) return { key: entry.find, targets: [entry.replacement] }
    return { key: entry.onlyModule ? `${entry.name}$` : entry.name, targets: [entry.alias].flat() }
  })
}

function matchesKey(key: string | RegExp, request: string): boolean {
  if (typeof key !== 'string') return request.search(key) >= 0
  if (key.endsWith('$')) return request === key.slice(0, -1)
  const star = key.indexOf('*')
  if (star >= 0) return request.startsWith(key.slice(0, star)) && request.endsWith(key.slice(star + 1))
  if (!request.startsWith(key)) return false
  return request.length === key.length || key.endsWith('/') || '/\\?'.includes(request[key.length])
}

export const matchesHostAlias = (keys: readonly (string | RegExp)[], request: string): boolean =>
  keys.some(key => matchesKey(key, request))

function substitute(key: string | RegExp, target: string, request: string): string {
  if (typeof key !== 'string') return request.replace(key, target)
  if (key.endsWith('$')) return target
  const [prefix, suffix] = key.split('*')
  if (suffix === undefined) return target + request.slice(key.length)
  return target.split('*').join(request.slice(prefix.length, request.length - suffix.length))
}

/** The real paths that the host's alias may mean by a specifier. */
export function hostAliasPaths({ engine }: Session, aliases: readonly HostAlias[], specifier: string): string[] {
  const alias = aliases.find(({ key }) => matchesKey(key, specifier))
  const target = alias?.targets[0]
  if (!alias || typeof target !== 'string') return []
  const { root } = engine.project.settings
  const [written] = engine.disk.splitQuery(substitute(alias.key, target, specifier))
  // `/src` may start at the root, as in Vite.
  return [resolveFrom(root, written), join(root, written)].map(path => engine.disk.real(withoutSlash(path)))
}

/**
 * The request as we are to answer it, or `undefined` if the host's alias takes it.
 * Frameworks repeat the app's `@/*` there, which must not capture a package that has a `@/*` of its own.
 */
export function unlessHostAlias(
  session: Session,
  aliases: readonly HostAlias[],
  importRequest: ImportRequest,
): ImportRequest | undefined {
  const { specifier } = importRequest
  const alias = aliases.length ? aliases.find(({ key }) => matchesKey(key, specifier)) : undefined
  if (!alias) return importRequest
  const appTargets = targetsOnlyOfApp(session, importRequest)
  if (!appTargets.length) return undefined
  const repeatsApp = hostAliasPaths(session, [alias], specifier).some(path => appTargets.includes(path))
  return repeatsApp ? { ...importRequest, overridesHostAlias: true } : undefined
}

/** Where the app's config sends a specifier, if the importer's own config has a key that sends it elsewhere. Real paths. */
export function targetsOnlyOfApp(session: Session, { specifier, importer, conditions }: ImportRequest): string[] {
  const { engine } = session
  const [name] = splitAt(specifier, '?')
  const isKey = (match: Match | undefined): match is Match =>
    match !== undefined && !isCatchAll(match.rule) && ['paths', 'imports'].includes(match.rule.source)
  const pathsOf = (matches: (Match | undefined)[]): string[] =>
    matches
      .filter(isKey)
      .flatMap(match => match.targets)
      .flatMap(target => (target.kind === 'path' ? withoutSlash(target.path) : []))

  const targets = session.unlessBroken(({ owners, configs, settings, disk }) => {
    const own = pathsOf(engine.matches(name, importer, conditions))
    if (!own.length) return []
    // The root itself often lies outside the `include` of the app's config.
    const nearest = owners.nearestTo(settings.root)
    const appConfigs = [engine.project.appConfig(), nearest, ...(nearest ? configs.referencesOf(nearest) : [])]
    const ofFramework = session.framework?.targetsOfApp(session, name, importer)
    const apps =
      ofFramework ??
      pathsOf([
        ...engine.matches(name, session.fileIn(engine.root), conditions),
        ...appConfigs.map(config => config && matchPaths(config, name)),
      ])
    return apps.filter(path => !own.includes(path)).map(path => disk.real(path))
  })
  return targets ?? []
}

/** Whether an entry could take a relative import: one whose key is a path, or starts with a wildcard. */
export function swapsPaths(aliases: readonly HostAlias[]): boolean {
  return aliases.some(
    ({ key }) => typeof key !== 'string' || key[0] === '.' || key[0] === '*' || isAbsolute(withForwardSlashes(key)),
  )
}
