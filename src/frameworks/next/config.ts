import type { Options } from '../../core/index.ts'
import type { WebpackHook } from './patches.ts'
import type { NextProject, TurbopackConfig } from './project.ts'
import { isMainThread } from 'node:worker_threads'
import { AliasError } from '../../common/errors.ts'
import { hasTrait } from '../../common/versions.ts'
import { validateOptions } from '../../core/index.ts'
import { mapConfig } from '../map-config.ts'
import { hasOutsideSources } from '../outside-folders.ts'
import { configFolderOf, findConfigFolder } from './folder.ts'
import { addFontRule } from './loader-rules.ts'
import { adaptWebpack, compileOutsideSources } from './patches.ts'
import { nextProject } from './project.ts'
import { turbopackConfig } from './turbopack.ts'

/** The part of Next's config that is read here. */
interface NextConfig {
  webpack?: WebpackHook | null
  turbopack?: TurbopackConfig
  experimental?: { externalDir?: boolean; turbo?: TurbopackConfig }
  typescript?: { tsconfigPath?: string }
  outputFileTracingRoot?: string
}

/**
 * Adds the aliases to a Next.js config: an object, a promise of one, or a function that returns either.
 *
 * @example
 * export default withAliases({ reactStrictMode: true })
 */
export function withAliases<Config extends object = object>(
  nextConfig: Config = {} as Config,
  options: Options = {},
): Config {
  validateOptions(options)
  return mapConfig(nextConfig, (config: NextConfig) => extend(config, options))
}

function extend(config: NextConfig, options: Options): NextConfig {
  const folder = findConfigFolder(options.root, mayRunTurbopack())
  if (!folder && process.env.TURBOPACK && isMainThread) {
    throw new AliasError(
      `unplugin-aliases found no next.config in ${process.cwd()} or on the command line. Name its folder: withAliases(config, { root: import.meta.dirname }).`,
    )
  }
  const next = nextProject(folder ?? process.cwd(), options, config.typescript?.tsconfigPath)
  const extended: NextConfig = { ...config, webpack: webpackHook(config, options) }
  if (transpiles(next) && hasOutsideSources(next.engine))
    extended.experimental = { externalDir: true, ...config.experimental }
  return mayRunTurbopack() ? withTurbopack(extended, next) : extended
}

const transpiles = ({ engine }: NextProject): boolean => engine.options.transpile !== false

/**
 * Whether this process may run Turbopack. Next's command always sets `NEXT_RUNTIME`, and for Turbopack one of the other
 * two (next 16.5, src/lib/bundler.ts).
 */
function mayRunTurbopack(): boolean {
  const { NEXT_RUNTIME, TURBOPACK, IS_TURBOPACK_TEST } = process.env
  return !NEXT_RUNTIME || Boolean(TURBOPACK || IS_TURBOPACK_TEST)
}

function webpackHook(config: NextConfig, options: Options): WebpackHook {
  return (webpackConfig, context) => {
    const next = nextProject(configFolderOf(context.dir) ?? context.dir, options, config.typescript?.tsconfigPath)
    adaptWebpack(webpackConfig, next)
    addFontRule(webpackConfig, next)
    if (transpiles(next) && config.experimental?.externalDir !== false)
      compileOutsideSources(webpackConfig, context.dir)
    return config.webpack ? config.webpack(webpackConfig, context) : webpackConfig
  }
}

function withTurbopack(config: NextConfig, next: NextProject): NextConfig {
  const mayMoveRoot = config.outputFileTracingRoot === undefined
  if (hasTrait('nextHasTurbopackKey', next.version))
    return { ...config, turbopack: turbopackConfig(next, config.turbopack, mayMoveRoot) }
  const turbo = turbopackConfig(next, config.experimental?.turbo, mayMoveRoot)
  return { ...config, experimental: { ...config.experimental, turbo } }
}
