import type { Path } from '../../common/paths.ts'
import type { Engine, Options } from '../../core/index.ts'
import type { ResolveRequest } from './resolve.ts'
import { contains, toNative, toPath } from '../../common/paths.ts'
import { validateOptions } from '../../core/index.ts'
import { LiveEngine } from '../../host/live-engine.ts'
import { mapConfig } from '../map-config.ts'
import { outsideTargets } from '../outside-folders.ts'
import { createResolveRequest } from './resolve.ts'

/** The part of Metro's config that is read here. */
interface MetroConfig {
  projectRoot?: string
  watchFolders?: readonly string[]
  resolver?: { sourceExts?: readonly string[]; resolveRequest?: ResolveRequest | null }
}

/** React Native's and Expo's base configs set `react-native` for the editor, but a bundle for the web must not get it. */
const PLATFORM_CONDITIONS = ['react-native', 'browser']
/** Metro's default `sourceExts`. */
const METRO_EXTENSIONS = ['.js', '.jsx', '.json', '.ts', '.tsx']

/**
 * Adds the aliases to a Metro config: an object, a promise of one, or a function that returns either.
 *
 * @example
 * module.exports = withAliases(getDefaultConfig(__dirname))
 */
export function withAliases<Config extends object = object>(
  metroConfig: Config = {} as Config,
  options: Options = {},
): Config {
  validateOptions(options)
  return mapConfig(metroConfig, (config: MetroConfig, [defaults]) =>
    extend(config, (defaults ?? {}) as MetroConfig, options),
  )
}

/** Extends one config. Metro passes its `defaults` to a config function, and merges the result over them. */
function extend(config: MetroConfig, defaults: MetroConfig, options: Options): MetroConfig {
  const { projectRoot, watchFolders = [] } = { ...defaults, ...config }
  const { sourceExts = [], resolveRequest } = { ...defaults.resolver, ...config.resolver }
  const fallbackExtensions = sourceExts.map(extension => `.${extension}`)
  const engine = new LiveEngine(options, {
    root: projectRoot,
    fallbackExtensions,
    platformConditions: PLATFORM_CONDITIONS,
  })
  const negotiator = { engine, userExtensions: userExtensionsAmong(fallbackExtensions) }
  const added = foldersToWatch(engine, watchFolders)
  return {
    ...config,
    ...(added.length > 0 && { watchFolders: [...watchFolders, ...added] }),
    resolver: { ...config.resolver, resolveRequest: createResolveRequest(negotiator, resolveRequest) },
  }
}

/** The extensions that are the user's choice. Within Metro's default list, TypeScript's order holds. */
function userExtensionsAmong(listed: string[]): string[] {
  const start = listed.findIndex((_, index) =>
    METRO_EXTENSIONS.every((name, offset) => listed[index + offset] === name),
  )
  return start < 0 ? listed : listed.slice(0, start)
}

/** The folders to add to `watchFolders`. Metro sees no file outside those and its root. */
function foldersToWatch(engine: Engine, watchFolders: readonly string[]): string[] {
  const { disk } = engine
  // A package's sources also need its package.json and its own node_modules.
  const wholePackage = (folder: Path): Path => {
    const packageFolder = engine.packages.nearest(folder)?.folder
    return packageFolder && !contains(packageFolder, engine.root) ? packageFolder : folder
  }
  const wanted = [...new Set(outsideTargets(engine).map(wholePackage))]
  const watched = watchFolders.map(folder => disk.real(toPath(folder)))
  const isCovered = (folder: Path): boolean =>
    [...watched, ...wanted.filter(other => other !== folder)].some(other => contains(other, folder))
  return wanted.filter(folder => !isCovered(folder)).map(folder => toNative(folder))
}
