import type { Plugin } from 'rollup'
import type { Options } from './core/index.ts'
import { rollupPlugins } from './bundlers/rollup/index.ts'
import { validateOptions } from './core/index.ts'

/**
 * The plugin for Rollup.
 *
 * @example
 * export default { input: 'src/main.js', plugins: [aliases(), nodeResolve()] }
 */
const aliases = (options: Options = {}): Plugin[] => rollupPlugins(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
