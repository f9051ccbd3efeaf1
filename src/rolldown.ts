import type { Plugin } from 'rolldown'
import type { Options } from './core/options.ts'
import { rolldownPlugins } from './bundlers/rollup/rolldown.ts'
import { validateOptions } from './core/validate.ts'

const aliases = (options: Options = {}): Plugin[] => rolldownPlugins(validateOptions(options)) as unknown as Plugin[]

export { aliases as default, aliases as 'module.exports' }
