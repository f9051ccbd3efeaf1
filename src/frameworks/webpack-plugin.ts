import type { Options } from '../core/options/options.ts'
import { Engine } from '../core/engine.ts'
import { lazy } from '../core/lazy.ts'
import { DEFAULT_EXTENSIONS } from '../core/probe.ts'

export interface WebpackConfig {
  plugins?: unknown[]
  externals?: unknown
  module?: { rules?: unknown[] }
  resolve?: { plugins?: unknown[]; modules?: string[]; extensions?: string[] }
}

interface Plugin {
  apply: (compiler: { options: WebpackConfig }) => void
}

/** Not loaded for a framework's other bundler. */
const aliases = lazy<(options: Options) => Plugin>('unplugin-aliases/webpack')

/** The webpack plugin for a config that a framework made, before the user's own function has seen it. */
export function frameworkPlugin(config: WebpackConfig, options: Options, folder: string | undefined): Plugin {
  const frameworkExtensions = [...(config.resolve?.extensions ?? [])]
  return {
    apply(compiler) {
      const { root, project } = new Engine(options, { root: folder })
      const wereChanged = compiler.options.resolve?.extensions?.join() !== frameworkExtensions.join()
      const userSetOrder = wereChanged || project.settings.options.extensions !== undefined
      // The framework's extensions are no choice of the user's, so TypeScript's order comes first.
      const extensions = userSetOrder
        ? options.extensions
        : [
            ...DEFAULT_EXTENSIONS,
            ...frameworkExtensions.filter(extension => extension[0] === '.' && extension !== '...'),
          ]
      aliases()({ ...options, root, extensions }).apply(compiler)
    },
  }
}
