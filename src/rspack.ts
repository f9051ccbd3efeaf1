import type { Compiler, RspackPluginInstance } from '@rspack/core'
import type { Options } from './core/index.ts'
import { applyToRspack } from './bundlers/rspack/index.ts'
import { validateOptions } from './core/index.ts'

/**
 * The plugin for Rspack.
 *
 * @example
 * export default { plugins: [aliases()] }
 */
function aliases(given: Options = {}): RspackPluginInstance {
  const options = validateOptions(given)
  return { apply: (compiler: Compiler) => applyToRspack(compiler, options) }
}

export { aliases as default, aliases as 'module.exports' }
