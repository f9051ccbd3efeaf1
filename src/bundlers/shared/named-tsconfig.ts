// The tsconfig that the user named to a bundler.
import type { NativePath } from '../../common/paths.ts'
import type { HostConfig } from '../../core/index.ts'
import { basename, contains, dirname, toPath } from '../../common/paths.ts'

/** A plugin of each tool that passes the default `tsconfig.json` to its bundler by itself: tsup, tsdown and Rsbuild. */
const NAMES_DEFAULT = /^(?:modify-options$|tsdown:|RsbuildCorePlugin$)/

interface Bundler {
  /** The folder that a relative path starts from. */
  folder: NativePath | undefined
  plugins: unknown
}

/** The config that a setting names. Returns undefined if the setting is no path, or if the user did not choose it. */
export function namedTsconfig(
  setting: string,
  value: unknown,
  { folder = '.', plugins }: Bundler,
): HostConfig | undefined {
  if (!value || typeof value !== 'string') return undefined
  const root = toPath(folder)
  const path = toPath(value, root)
  const isDefault = basename(path) === 'tsconfig.json' && contains(dirname(path), root)
  const names = [plugins].flat(Infinity).map(plugin => (plugin as { name?: string } | undefined)?.name ?? '')
  return isDefault && names.some(name => NAMES_DEFAULT.test(name)) ? undefined : { setting, path }
}
