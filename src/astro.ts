import type { AstroIntegration } from './frameworks/astro.ts'
import type { Options } from './core/options/options.ts'
import { validateOptions } from './core/options/validate.ts'
import { astroIntegration } from './frameworks/astro.ts'

const aliases = (options: Options = {}): AstroIntegration => astroIntegration(validateOptions(options))

export { aliases as default, aliases as 'module.exports' }
