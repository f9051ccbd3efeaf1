// The host's own `alias` setting comes first, except for an entry that only repeats a key of the app's config.
import type { NativePath, Path } from '../../common/paths.ts'
import type { Match } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Session } from './session.ts'
import { unlessBroken } from '../../common/errors.ts'
import { isAbsolute, join, resolveFrom, withForwardSlashes, withoutSlash } from '../../common/paths.ts'
import { splitAt } from '../../common/specifier.ts'
import { isCatchAll, matchPaths } from '../../core/index.ts'
import { isInstalledName } from '../../host/import-request.ts'
import { fileIn } from './importers.ts'

export interface HostAlias {
  /** A string key has webpack's form: `ui`, `ui$` or `ui/*`. */
  key: string | RegExp
  /** Targets that are not strings are ignored. */
  targets: unknown[]
}

type AliasEntry =
  { find: string | RegExp; replacement: string } | { name: string; alias?: unknown; onlyModule?: boolean }

/** Reads the `alias` setting: an object as the user writes it, or the list that Vite or webpack makes from that. */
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
export function hostAliasPaths({ engine }: Session, aliases: readonly HostAlias[], specifier: string): Path[] {
  const alias = aliases.find(({ key }) => matchesKey(key, specifier))
  const target = alias?.targets[0]
  if (!alias || typeof target !== 'string') return []
  const { root } = engine
  const replaced = substitute(alias.key, target, specifier)
  const written = replaced.slice(0, replaced.length - engine.splitId(replaced)[1].length)
  // In Vite, `/src` may be relative to the root.
  return [resolveFrom(root, written), join(root, written)].map(path => engine.disk.real(withoutSlash(path)))
}

/**
 * Returns the request for us to answer, or undefined if the host's alias takes it. Frameworks repeat the app's `@/*` as
 * a host alias, and that must not capture a package with its own `@/*`.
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

/**
 * The real paths that the app's config gives a specifier, if the importer's own config has a key that leads elsewhere.
 */
export function targetsOnlyOfApp(session: Session, { specifier, importer, conditions }: ImportRequest): Path[] {
  const { engine } = session
  const [name] = splitAt(specifier, '?')
  const isKey = (match: Match | undefined): match is Match =>
    match !== undefined && !isCatchAll(match.rule) && ['paths', 'imports'].includes(match.rule.source)
  const pathsOf = (matches: (Match | undefined)[]): Path[] =>
    matches
      .filter(isKey)
      .flatMap(match => match.targets)
      .flatMap(target => (target.kind === 'path' ? withoutSlash(target.path) : []))

  const targets = unlessBroken(() => {
    const { configs, root, disk } = engine
    const own = pathsOf(engine.matches(name, importer, conditions))
    if (!own.length) return []
    // The root itself is often outside the `include` of the app's config.
    const nearest = configs.nearestTo(root)
    const appConfigs = [engine.configs.ofApp(), nearest, ...(nearest ? configs.referencesOf(nearest) : [])]
    const ofFramework = session.framework?.targetsOfApp(engine, name, importer)
    const apps =
      ofFramework ??
      pathsOf([
        ...engine.matches(name, fileIn(engine.root), conditions),
        ...appConfigs.map(config => config && matchPaths(config, name)),
      ])
    return apps.filter(path => !own.includes(path)).map(path => disk.real(path))
  })
  return targets ?? []
}

/** Whether an entry could match a relative import, because its key is a path or starts with a wildcard. */
export function swapsPaths(aliases: readonly HostAlias[]): boolean {
  return aliases.some(
    ({ key }) => typeof key !== 'string' || key[0] === '.' || key[0] === '*' || isAbsolute(withForwardSlashes(key)),
  )
}

/** What a host adds to a target: nothing, `.ts`, `/index.ts` or `?query`. */
const COMPLETION = /^(?:[./?]|$)/

/**
 * Whether a package's missing alias was resolved to the app's file. Astro, and a host to which a tsconfig is named,
 * apply the app's `paths` to every importer.
 */
export function isFileOfApp(session: Session, importRequest: ImportRequest, id: NativePath): boolean {
  if (isInstalledName(session.engine, importRequest)) return false
  const path = withForwardSlashes(id)
  return targetsOnlyOfApp(session, importRequest).some(
    target => path.startsWith(target) && COMPLETION.test(path.slice(target.length)),
  )
}
