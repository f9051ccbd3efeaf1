import type { Plugin } from 'esbuild'
import type { Options } from './core/index.ts'
import { setUpEsbuild } from './bundlers/esbuild/index.ts'
import { NAME } from './common/errors.ts'
import { validateOptions } from './core/index.ts'

function aliases(given: Options = {}): Plugin {
  const options = validateOptions(given)
  return { name: NAME, setup: build => setUpEsbuild(build, options) }
}

export { aliases as default, aliases as 'module.exports' }
