import type { Plugin } from 'vite'
import type { Options } from './core/index.ts'
import { vitePlugins } from './bundlers/vite/index.ts'
import { validateOptions } from './core/index.ts'

/**
 * The plugin for Vite and Vitest.
 *
 * @example
 * export default defineConfig({ plugins: [aliases()] })
 */
const aliases = (options: Options = {}): Plugin[] => vitePlugins(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
