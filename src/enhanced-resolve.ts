import type { ResolvePlugin } from './bundlers/webpack/resolve-plugin.ts'
import type { Options } from './core/index.ts'
import { resolvePlugin } from './bundlers/webpack/resolve-plugin.ts'
import { validateOptions } from './core/index.ts'

/**
 * A plugin for tools that take only the `resolve` part of a webpack config, such as dependency-cruiser.
 *
 * @example
 * module.exports = { resolve: { plugins: [aliases()] } }
 */
const aliases = (options: Options = {}): ResolvePlugin => resolvePlugin(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
