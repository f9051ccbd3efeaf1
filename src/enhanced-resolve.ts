import type { ResolvePlugin } from './bundlers/webpack/resolve-plugin.ts'
import type { Options } from './core/index.ts'
import { resolvePlugin } from './bundlers/webpack/resolve-plugin.ts'
import { validateOptions } from './core/index.ts'

const aliases = (options: Options = {}): ResolvePlugin => resolvePlugin(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
