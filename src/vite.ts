import type { Plugin } from 'vite'
import type { Options } from './core/options/options.ts'
import { vitePlugins } from './bundlers/vite/index.ts'
import { validateOptions } from './core/options/validate.ts'

const aliases = (options: Options = {}): Plugin[] => vitePlugins(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
