import type { Options } from './core/index.ts'
import type { RsbuildPlugin } from './frameworks/rsbuild.ts'
import { validateOptions } from './core/index.ts'
import { rsbuildPlugin } from './frameworks/rsbuild.ts'

/**
 * The plugin for Rsbuild and Rslib.
 *
 * @example
 * export default defineConfig({ plugins: [aliases()] })
 */
const aliases = (options: Options = {}): RsbuildPlugin => rsbuildPlugin(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
