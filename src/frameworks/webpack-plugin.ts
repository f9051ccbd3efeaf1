import type { WebpackPluginInstance } from 'webpack'
import type { Options } from '../core/index.ts'
import type * as Adapter from './webpack-adapter.entry.ts'
import { lazy } from '../common/lazy.ts'
import { toNative } from '../common/paths.ts'
import { Engine } from '../core/index.ts'

export interface WebpackConfig {
  name?: string
  plugins?: unknown[]
  externals?: unknown
  module?: { rules?: unknown[] }
  resolve?: { plugins?: unknown[]; modules?: string[]; extensions?: string[] }
}

/** Loaded at first use, since a framework may use another bundler. */
const adapter = lazy<typeof Adapter>('#internal/webpack-adapter')

/** Our webpack plugin for a framework's config. Call it before the user's own function changes that config. */
export function frameworkPlugin(
  config: WebpackConfig,
  options: Options,
  folder: string | undefined,
): WebpackPluginInstance {
  const frameworkExtensions = [...(config.resolve?.extensions ?? [])]
  return {
    apply(compiler) {
      const { root } = new Engine(options, { root: folder })
      adapter().applyToWebpack(compiler, { ...options, root: toNative(root) }, frameworkExtensions)
    },
  }
}
