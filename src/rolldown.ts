import type { Plugin } from 'rolldown'
import type { Options } from './core/index.ts'
import { rolldownPlugins } from './bundlers/rolldown/index.ts'
import { validateOptions } from './core/index.ts'

const aliases = (options: Options = {}): Plugin[] => rolldownPlugins(validateOptions(options)) as unknown as Plugin[]

export { aliases as default, aliases as 'module.exports' }
