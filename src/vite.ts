import type { Plugin } from 'vite'
import type { Options } from './core/index.ts'
import { vitePlugins } from './bundlers/vite/index.ts'
import { validateOptions } from './core/index.ts'

const aliases = (options: Options = {}): Plugin[] => vitePlugins(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
