import type { Plugin } from 'esbuild'
import type { Options } from './core/index.ts'
import { setUpEsbuild } from './bundlers/esbuild/index.ts'
import { NAME } from './common/errors.ts'
import { validateOptions } from './core/index.ts'

/**
 * The plugin for esbuild and tsup.
 *
 * @example
 * await build({ entryPoints: ['src/main.ts'], bundle: true, plugins: [aliases()] })
 */
function aliases(given: Options = {}): Plugin {
  const options = validateOptions(given)
  return { name: NAME, setup: build => setUpEsbuild(build, options) }
}

export { aliases as default, aliases as 'module.exports' }
