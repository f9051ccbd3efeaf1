import type { Plugin } from 'rolldown'
import type { Options } from './core/index.ts'
import { rolldownPlugins } from './bundlers/rolldown/index.ts'
import { validateOptions } from './core/index.ts'

/**
 * The plugin for Rolldown and tsdown.
 *
 * @example
 * export default defineConfig({ input: 'src/main.ts', plugins: [aliases()] })
 */
const aliases = (options: Options = {}): Plugin[] => rolldownPlugins(validateOptions(options)) as unknown as Plugin[]

export { aliases as default, aliases as 'module.exports' }
