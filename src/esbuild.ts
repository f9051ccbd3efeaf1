import type { Plugin } from 'esbuild'
import type { Options } from './core/options/options.ts'
import { setUpEsbuild } from './bundlers/esbuild/index.ts'
import { NAME } from './core/diagnostics/errors.ts'
import { validateOptions } from './core/options/validate.ts'

function aliases(given: Options = {}): Plugin {
  const options = validateOptions(given)
  return { name: NAME, setup: build => setUpEsbuild(build, options) }
}

export { aliases as default, aliases as 'module.exports' }
