import type { UnpluginFactory, UnpluginOptions } from 'unplugin'
import type { Options } from '../core/index.ts'
import { NAME } from '../common/errors.ts'
import { validateOptions } from '../core/index.ts'
import { setUpEsbuild } from './esbuild/index.ts'
import { genericResolveId } from './generic.ts'
import { rolldownPlugins } from './rolldown/index.ts'
import { rollupPlugins } from './rollup/index.ts'
import { applyToRspack } from './rspack/index.ts'
import { vitePlugins } from './vite/index.ts'
import { applyToWebpack } from './webpack/index.ts'

const NATIVE_PLUGINS = { vite: vitePlugins, rollup: rollupPlugins, rolldown: rolldownPlugins }

const WITH_OWN_HOOKS = ['webpack', 'rspack', 'rsbuild', 'esbuild']

/**
 * The factory, to build these aliases into an unplugin of your own.
 *
 * @example
 * const plugin = createUnplugin(unpluginFactory)
 */
export const unpluginFactory: UnpluginFactory<Options | undefined> = (given = {}, { framework }) => {
  const options = validateOptions(given)
  if (framework === 'vite' || framework === 'rollup' || framework === 'rolldown') {
    return NATIVE_PLUGINS[framework](options).map(
      plugin => ({ name: plugin.name, [framework]: plugin }) as UnpluginOptions,
    )
  }
  if (!WITH_OWN_HOOKS.includes(framework)) return { name: NAME, enforce: 'pre', resolveId: genericResolveId(options) }
  // unplugin's own `resolveId` would turn our results into virtual modules in these hosts.
  return {
    name: NAME,
    webpack: compiler => applyToWebpack(compiler, options),
    rspack: compiler => applyToRspack(compiler, options),
    esbuild: { setup: build => setUpEsbuild(build, options) },
  }
}
