import type { WebpackPluginInstance } from 'webpack'
import type { Options } from './core/index.ts'
import { applyToWebpack } from './bundlers/webpack/index.ts'
import { validateOptions } from './core/index.ts'

/**
 * The plugin for webpack. It goes into `plugins`, not `resolve.plugins`.
 *
 * @example
 * module.exports = { plugins: [aliases()] }
 */
function aliases(given: Options = {}): WebpackPluginInstance {
  const options = validateOptions(given)
  return { apply: compiler => applyToWebpack(compiler, options) }
}

export { aliases as default, aliases as 'module.exports' }
