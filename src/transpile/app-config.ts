// Loads the app's Babel config for a file, as if that file were in the app.
import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { BabelCore } from './toolchain.ts'
import { basename, commonFolder, contains, dirname, join, relative, toNative, toPath } from '../common/paths.ts'
import { spelledForApp } from '../host/spelling.ts'
import { appFolder, standInsFor } from './config-files.ts'

export interface AppConfig {
  /** Complete options for the file's real name. With them, Babel looks for no further config. */
  options: Babel.TransformOptions
  configFiles: Path[]
  /** The plugins and presets that are not installed packages. */
  localFiles: Path[]
  /** Whether it measures coverage. Coverage skips an outside file unless it gets these options. */
  hasCoverage: boolean
  /** Whether it has a plugin whose output is wrong under any other file name. */
  needsRealName: boolean
}

/**
 * The config that a host's own Babel run finds for an outside file. `app`: the same as for the app's sources. `own`:
 * one that is meant for this file (`babelrcRoots`, `overrides`, `ignore`). `less`: less than the app's.
 */
export type Found = 'app' | 'own' | 'less'

type PartialConfig = Readonly<Babel.PartialConfig> | null

/** As in `node_modules/babel-plugin-istanbul/lib/index.js`. */
const ISTANBUL = /[/\\]babel-plugin-istanbul[/\\]/
/** As in `node_modules/@stylexjs/babel-plugin/lib/index.js`. It hashes the file's name into class names. */
const STYLEX = /[/\\]@stylexjs[/\\]babel-plugin[/\\]/

const CALLER = {
  name: 'unplugin-aliases',
  supportsStaticESM: true,
  supportsDynamicImport: true,
  supportsTopLevelAwait: true,
  supportsExportNamespaceFrom: true,
}

const loadPartial = (babel: BabelCore, options: Babel.TransformOptions, file: Path): Promise<PartialConfig> =>
  babel.loadPartialConfigAsync({ ...options, caller: { ...CALLER, ...options.caller }, filename: toNative(file) })

const itemsOf = (list: Babel.PluginItem[] | null | undefined): Babel.ConfigItem[] => (list ?? []) as Babel.ConfigItem[]

const fileOf = (item: Babel.ConfigItem): string => item.file?.resolved ?? ''

/** Loads the config. Returns undefined if it ignores the app's files of that name. */
export async function loadAppConfig(
  babel: BabelCore,
  path: Path,
  engine: Engine,
  options: Babel.TransformOptions,
): Promise<AppConfig | undefined> {
  const filename = toNative(spelledForApp(engine, path))
  const partial = await loadPartial(babel, options, standInsFor(basename(path), engine).app)
  if (!partial) return undefined
  const plugins = itemsOf(partial.options.plugins)
  const itemFiles = [...plugins, ...itemsOf(partial.options.presets)].map(fileOf)
  const localFiles = itemFiles.filter(file => file && !file.includes('node_modules')).map(file => toPath(file))
  const hasCoverage = itemFiles.some(file => ISTANBUL.test(file))
  return {
    options: {
      ...partial.options,
      filename,
      plugins: plugins.map(item => (ISTANBUL.test(fileOf(item)) ? coverOutside(item, path, engine) : item)),
    },
    // `files` is missing from Babel's published types.
    configFiles: [...(partial as unknown as { files: Set<string> }).files].map(file => toPath(file)),
    localFiles,
    hasCoverage,
    needsRealName: hasCoverage || itemFiles.some(file => STYLEX.test(file)),
  }
}

/** Which config the host's Babel finds for a file. `options` are those that the host passes to Babel. */
export async function foundByHost(
  babel: BabelCore,
  file: Path,
  engine: Engine,
  options: Babel.TransformOptions,
): Promise<Found> {
  const { isDeepStrictEqual } = process.getBuiltinModule('node:util')
  const standIns = standInsFor(basename(file), engine)
  const configAt = async (path: Path): Promise<unknown> => comparable(await loadPartial(babel, options, path))
  const actual = await configAt(spelledForApp(engine, file))
  if (isDeepStrictEqual(actual, await configAt(standIns.app))) return 'app'
  return isDeepStrictEqual(actual, await configAt(standIns.elsewhere)) ? 'less' : 'own'
}

function comparable(partial: PartialConfig): object | null {
  if (!partial) return null
  const { options, babelrc } = partial
  const [plugins, presets] = [options.plugins, options.presets].map(list =>
    itemsOf(list).map(item => [item.value, item.options]),
  )
  return { ...options, filename: undefined, plugins, presets, babelrc }
}

// Makes babel-plugin-istanbul cover a file outside its `cwd`. Starting it at the file's own package keeps patterns such
// as `src/**` meaningful.
function coverOutside(item: Babel.ConfigItem, path: Path, engine: Engine): Babel.PluginItem {
  const { packages } = engine
  const options = (item.options || {}) as { cwd?: string }
  const app = appFolder(engine)
  if (contains(options.cwd ? toPath(options.cwd) : app, path)) return item
  const shared = commonFolder([app, path]) ?? dirname(path)
  const ownPackage = packages.scopeOf(dirname(path))
  const topmostFolder = dirname(path) === shared ? shared : join(shared, relative(shared, path).split('/')[1])
  const cwd = ownPackage && !contains(ownPackage, app) ? ownPackage : topmostFolder
  return [item.value, { ...options, cwd: toNative(cwd) }, item.name ?? 'istanbul']
}
