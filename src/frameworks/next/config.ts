import type { Options } from '../../core/options/options.ts'
import type { TurbopackConfig } from './turbopack.ts'
import type { WebpackHook } from './webpack.ts'
import { Engine } from '../../core/engine.ts'
import { resolveFrom } from '../../core/paths.ts'
import { projectFolder } from './folder.ts'
import { turbopackConfig } from './turbopack.ts'
import { webpackHook } from './webpack.ts'

/** The part of Next's config that is read here. */
interface NextConfig {
  webpack?: WebpackHook | null
  turbopack?: TurbopackConfig
  experimental?: { externalDir?: boolean; turbo?: TurbopackConfig }
  typescript?: { tsconfigPath?: string }
  outputFileTracingRoot?: string
}

/** Adds the aliases to a Next.js config: an object, a promise of one, or a function that gives either. */
export function withAliases<Config extends object = object>(
  nextConfig: Config = {} as Config,
  options: Options = {},
): Config {
  const folder = projectFolder()
  const wrap = (config: object): object => {
    if (typeof config === 'function') return (...args: unknown[]) => wrap(config(...args))
    return 'then' in config ? (config as Promise<object>).then(wrap) : extend(config, options, folder)
  }
  return wrap(nextConfig) as Config
}

function extend(config: NextConfig, given: Options, nativeFolder: string): NextConfig {
  const { tsconfigPath } = config.typescript ?? {}
  const first = new Engine(given, { root: nativeFolder })
  const { disk, project } = first
  const folder = disk.real(disk.inner(nativeFolder))
  const named = tsconfigPath ? resolveFrom(folder, tsconfigPath) : undefined
  const options =
    named && project.settings.options.tsconfig === undefined && disk.config(named) !== undefined
      ? { ...given, tsconfig: disk.native(named) }
      : given
  const engine = options === given ? first : new Engine(options, { root: nativeFolder })

  const extended: NextConfig = { ...config, webpack: webpackHook(config.webpack, options, nativeFolder) }
  // Next's own compiler then takes every source outside `node_modules`.
  if (project.settings.options.transpile !== false)
    extended.experimental = { externalDir: true, ...config.experimental }
  // Next's command sets the first variable always, and the second for Turbopack.
  if (process.env.NEXT_RUNTIME && !process.env.TURBOPACK && !process.env.IS_TURBOPACK_TEST) return extended

  const installed = project.packages.find('next', folder)
  const [major = Infinity, minor] = installed
    ? String(project.packages.manifest(installed)?.data.version).split('.').map(Number)
    : []
  const ownConfig = named ?? project.configs.in(folder)[0]?.path
  const next = { engine, options, folder, ownConfig, major, mayMoveRoot: config.outputFileTracingRoot === undefined }
  if (major > 15 || (major === 15 && minor >= 3))
    return { ...extended, turbopack: turbopackConfig(next, config.turbopack) }
  return {
    ...extended,
    experimental: { ...extended.experimental, turbo: turbopackConfig(next, config.experimental?.turbo) },
  }
}
