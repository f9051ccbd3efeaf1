import type { Plugin } from 'rolldown'
import type { Options } from './core/options/options.ts'
import { rolldownPlugins } from './bundlers/rolldown/index.ts'
import { validateOptions } from './core/options/validate.ts'

const aliases = (options: Options = {}): Plugin[] => rolldownPlugins(validateOptions(options)) as unknown as Plugin[]

export { aliases as default, aliases as 'module.exports' }
