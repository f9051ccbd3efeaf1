import type { Plugin as RollupPlugin, PluginContext } from 'rollup'
import type { Plugin, ResolvedConfig } from 'vite'
import type { Options } from '../../core/options/options.ts'
import type { ResolveOptions } from '../rollup/resolve.ts'
import type { TransformHost } from '../rollup/transpile.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { prepareModules } from '../../core/lazy.ts'
import { isBabelPlugin, shareWithBabelPlugin } from '../rollup/babel-plugin.ts'
import { computedPlugin, skipsOf, transpilePlugins } from '../rollup/transpile.ts'
import { rebuildHooks } from '../rollup/watch.ts'
import { addCatchAllAlias, teachAssetResolvers } from './styles.ts'
import { followEdits } from './watch.ts'
import { optimizerStamp } from './optimizer.ts'
import { resolveId } from './resolve.ts'
import { ssrPlugin } from './ssr.ts'
import { environmentOf, ViteState } from './state.ts'
import { resolveSetupFiles } from './vitest.ts'

const asVite = (plugin: RollupPlugin, extra?: Partial<Plugin>): Plugin => ({
  ...(plugin as unknown as Plugin),
  ...extra,
})

export function vitePlugins(options: Options): Plugin[] {
  // One instance may serve several configs, as with Vitest's projects. Each has a `createResolver` of its own, which its copies share.
  const states = new WeakMap<object, ViteState>()
  let latest: ViteState
  const stateOf = (context: PluginContext): ViteState =>
    states.get(environmentOf(context)?.getTopLevelConfig?.().createResolver ?? states) ?? latest
  const sharedPlugins = new WeakSet<object>()
  const host: TransformHost = {
    sessionOf: context => stateOf(context).session,
    parses: file => ({ types: true, jsx: file.endsWith('x') }),
    skips: [],
    hasBabelPlugin: () => latest.config.plugins.some(isBabelPlugin),
  }

  const resolver: RollupPlugin = {
    name: NAME,
    resolveId(id, importer, hookOptions) {
      return resolveId(this, stateOf(this), id, importer, hookOptions as ResolveOptions)
    },
  }
  const [early, late] = transpilePlugins(host, null)
  const transforms = [asVite(computedPlugin(host), { enforce: 'pre' }), asVite(early, { enforce: 'pre' }), asVite(late)]
  // A worker is bundled by a build of its own, which takes none of the app's plugins.
  const inWorker = asVite(
    {
      ...resolver,
      buildEnd(error) {
        stateOf(this).rebuilds?.watch(this, Boolean(error))
      },
    },
    { enforce: 'pre' },
  )

  const hooks = { ...resolver, ...rebuildHooks(context => stateOf(context).rebuilds) }
  const main: Plugin = asVite(hooks, {
    enforce: 'pre',
    config(config) {
      resolveSetupFiles(config, options)
      return { worker: { plugins: () => [inWorker, ...transforms] } }
    },
    configResolved: {
      order: 'pre',
      handler(config: ResolvedConfig) {
        if (config.isWorker) return
        const isFirst = latest === undefined
        latest = new ViteState(options, config)
        teachAssetResolvers(latest)
        states.set(config.createResolver, latest)
        const skips = skipsOf(latest.session)
        if (isFirst) host.skips.push(...skips)
        else if (skips.join() !== host.skips.join()) host.skips.length = 0
        stamp.name = `${NAME}:options${optimizerStamp(latest)}`
        for (const plugin of config.plugins as unknown[]) {
          if (isBabelPlugin(plugin) && !sharedPlugins.has(plugin) && sharedPlugins.add(plugin))
            plugin.transform = shareWithBabelPlugin(plugin, host)
        }
      },
    },
    configureServer(server) {
      const state = states.get(server.config.createResolver) ?? latest
      state.server = server
      addCatchAllAlias(state)
      followEdits(state, server)
    },
    buildStart() {
      const context = this as unknown as PluginContext
      const state = stateOf(context)
      addCatchAllAlias(state)
      return state.rebuilds?.start(context) ?? prepareModules()
    },
    closeBundle() {
      stateOf(this as unknown as PluginContext).close?.()
    },
  })
  const stamp: Plugin = {
    name: `${NAME}:options`,
    apply: 'serve',
    load(id, loadOptions) {
      const miss = loadOptions?.ssr && stateOf(this as unknown as PluginContext).issued.misses.get(id)
      if (miss) throw new AliasError(miss)
    },
  }
  return [main, ...transforms, stamp, asVite(ssrPlugin(stateOf), { enforce: 'post', apply: 'serve' })]
}
