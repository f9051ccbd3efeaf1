import type { Options } from './core/index.ts'
import type { AstroIntegration } from './frameworks/astro.ts'
import { validateOptions } from './core/index.ts'
import { astroIntegration } from './frameworks/astro.ts'

/**
 * The integration for Astro.
 *
 * @example
 * export default defineConfig({ integrations: [aliases()] })
 */
const aliases = (options: Options = {}): AstroIntegration => astroIntegration(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
