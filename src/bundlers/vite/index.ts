import type { Plugin as RollupPlugin, PluginContext } from 'rollup'
import type { Plugin } from 'vite'
import type { Options } from '../../core/index.ts'
import type { ResolveIdHandler, ResolveOptions } from '../rollup/resolve.ts'
import type { Framework } from '../shared/framework.ts'
import { NAME } from '../../common/errors.ts'
import { prepareModules } from '../../common/lazy.ts'
import { assertSupported } from '../../common/versions.ts'
import { resolveIdFilter } from '../rolldown/filter.ts'
import { computedPlugin } from '../rollup/computed.ts'
import { libraryPlugin } from '../rollup/library.ts'
import { rebuildHooks } from '../rollup/watch.ts'
import { islandsPlugin } from './islands.ts'
import { optimizerCachePlugin } from './optimizer.ts'
import { forVanillaExtract } from './patches/vanilla-extract.ts'
import { precedencePlugin } from './precedence.ts'
import { resolveId } from './resolve.ts'
import { ssrPlugin } from './ssr.ts'
import { environmentOf } from './state.ts'
import { ViteStates } from './states.ts'
import { stylePlugins } from './styles.ts'
import { stagePlugins } from './transpile.ts'
import { resolveSetupFiles, vitestRequirePlugin } from './vitest.ts'
import { followEdits } from './watch.ts'

const asVite = (plugin: RollupPlugin, extra?: Partial<Plugin>): Plugin => ({
  ...(plugin as unknown as Plugin),
  ...extra,
})

export function vitePlugins(options: Options, framework?: Framework): Plugin[] {
  const { resolving, others } = createPlugins(options, framework)
  return [...resolving, ...others, ...forVanillaExtract(createPlugins(options, framework).resolving)]
}

function createPlugins(options: Options, framework: Framework | undefined): { resolving: Plugin[]; others: Plugin[] } {
  const states = new ViteStates(options, framework)
  let rolldownVersion: string | undefined
  const handler: ResolveIdHandler = function (id, importer, hookOptions) {
    return resolveId(this, states.of(this), id, importer, hookOptions as ResolveOptions)
  }
  const resolverWith = (filter: unknown): Plugin =>
    asVite(
      {
        name: `${NAME}:resolve`,
        resolveId: filter ? ({ filter, handler } as RollupPlugin['resolveId']) : handler,
        buildStart: {
          order: 'pre',
          handler(input) {
            const environment = environmentOf(this)
            // A build has more plugins, from `rollupOptions`.
            if (environment?.mode === 'build') states.of(this).notePlugins(environment, input.plugins)
          },
        },
      },
      { enforce: 'pre' },
    )
  const resolver: Plugin = {
    ...resolverWith(undefined),
    applyToEnvironment(environment) {
      const { session, config } = states.ofConfig(environment.getTopLevelConfig())
      return config.command === 'serve' || resolverWith(resolveIdFilter(session, rolldownVersion))
    },
  }
  const resolvers = [precedencePlugin(states), resolver]
  const transforms = [
    asVite(
      computedPlugin(context => states.of(context).session),
      { enforce: 'pre' },
    ),
    ...stagePlugins(states),
  ]
  // A worker has its own build, which gets none of the app's plugins.
  const inWorker = asVite(
    {
      name: `${NAME}:worker`,
      buildEnd(error) {
        states.of(this).rebuilds?.watch(this, Boolean(error))
      },
    },
    { enforce: 'pre' },
  )

  const main = asVite(
    { name: NAME, ...rebuildHooks(context => states.of(context).rebuilds) },
    {
      enforce: 'pre',
      config(config) {
        resolveSetupFiles(config, options)
        return { worker: { plugins: () => [inWorker, ...resolvers, ...transforms] } }
      },
      configResolved: {
        order: 'pre',
        handler(config) {
          if (config.isWorker) return
          // Vite reports its version only from 7 on. Vite 5 is the first where `worker.plugins` is a function.
          if (typeof config.worker.plugins !== 'function') assertSupported('Vite', '4')
          rolldownVersion = (this?.meta as { rolldownVersion?: string } | undefined)?.rolldownVersion
          states.add(config)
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
  const library = asVite(
    libraryPlugin(context => states.of(context).session),
    { apply: 'build' },
  )
  return {
    resolving: [main, ...resolvers],
    others: [
      ...stylePlugins(states),
      islandsPlugin(states),
      ...transforms,
      optimizerCachePlugin(options),
      vitestRequirePlugin(options),
      ssr,
      library,
    ],
  }
}
