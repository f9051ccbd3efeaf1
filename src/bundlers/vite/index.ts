import type { Plugin as RollupPlugin, PluginContext } from 'rollup'
import type { Plugin } from 'vite'
import type { Options } from '../../core/options/options.ts'
import type { ResolveOptions } from '../rollup/resolve.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { prepareModules } from '../../core/lazy.ts'
import { computedPlugin } from '../rollup/computed.ts'
import { rebuildHooks } from '../rollup/watch.ts'
import { optimizerCachePlugin } from './optimizer.ts'
import { resolveId } from './resolve.ts'
import { ssrPlugin } from './ssr.ts'
import { ViteStates } from './states.ts'
import { stylePlugins } from './styles.ts'
import { stagePlugins } from './transpile.ts'
import { resolveSetupFiles } from './vitest.ts'
import { followEdits } from './watch.ts'

const asVite = (plugin: RollupPlugin, extra?: Partial<Plugin>): Plugin => ({
  ...(plugin as unknown as Plugin),
  ...extra,
})

export function vitePlugins(options: Options): Plugin[] {
  const states = new ViteStates(options)
  const resolver: RollupPlugin = {
    name: NAME,
    resolveId(id, importer, hookOptions) {
      return resolveId(this, states.of(this), id, importer, hookOptions as ResolveOptions)
    },
  }
  const transforms = [
    asVite(
      computedPlugin(context => states.of(context).session),
      { enforce: 'pre' },
    ),
    ...stagePlugins(states),
  ]
  // A worker is bundled by a build of its own, which takes none of the app's plugins.
  const inWorker = asVite(
    {
      ...resolver,
      buildEnd(error) {
        states.of(this).rebuilds?.watch(this, Boolean(error))
      },
    },
    { enforce: 'pre' },
  )

  const main = asVite(
    { ...resolver, ...rebuildHooks(context => states.of(context).rebuilds) },
    {
      enforce: 'pre',
      config(config) {
        resolveSetupFiles(config, options)
        return { worker: { plugins: () => [inWorker, ...transforms] } }
      },
      configResolved: {
        order: 'pre',
        handler(config) {
          if (!config.isWorker) states.add(config)
        },
      },
      configureServer(server) {
        const state = states.ofConfig(server.config)
        state.server = server
        followEdits(state, server)
      },
      buildStart() {
        return states.of(this).rebuilds?.start(this as unknown as PluginContext) ?? prepareModules()
      },
      closeBundle() {
        states.of(this).close?.()
      },
    },
  )
  const ssr = asVite(
    ssrPlugin(context => states.of(context)),
    { enforce: 'post', apply: 'serve' },
  )
  return [main, ...stylePlugins(states), ...transforms, optimizerCachePlugin(options), ssr]
}
