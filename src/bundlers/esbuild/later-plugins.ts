// In esbuild the first plugin that loads a file is the only one, and callbacks run in the order of the plugins: none can
// ask to go last (`handlePlugins` in lib/shared/common.ts, 0.17 to 0.28). So that ours never silences one listed after
// it, their `onLoad` callbacks are noted as they register, and run before ours changes a file.
import type { OnLoadArgs, OnLoadOptions, OnLoadResult, Plugin, PluginBuild } from 'esbuild'
import { NAME } from '../../core/diagnostics/errors.ts'

interface Callback {
  plugin: Plugin
  options: OnLoadOptions
  load: Parameters<PluginBuild['onLoad']>[1]
}

const observed = new WeakSet<Plugin>()
/** By a build's `initialOptions`, since one plugin object may serve several builds. */
const builds = new WeakMap<object, LaterPlugins>()

export class LaterPlugins {
  readonly plugins: Plugin[]
  readonly callbacks: Callback[] = []
  /** Frozen plugins, whose callbacks cannot be noted. */
  private readonly unobserved: Plugin[]

  constructor({ initialOptions }: PluginBuild) {
    const all = initialOptions.plugins ?? []
    this.plugins = all.slice(all.findIndex(plugin => plugin.name === NAME) + 1)
    this.unobserved = this.plugins.filter(plugin => !observed.has(plugin) && Object.isFrozen(plugin))
    builds.set(initialOptions, this)
    for (const plugin of this.plugins) if (!observed.has(plugin) && !Object.isFrozen(plugin)) observe(plugin)
  }

  /** Loads a file as those plugins would. */
  async load(args: OnLoadArgs): Promise<OnLoadResult | undefined> {
    for (const { plugin, options, load } of this.callbacks) {
      if ((options.namespace || 'file') !== 'file' || args.path.search(options.filter) < 0) continue
      const result = await load(args)
      if (result?.contents !== undefined || result?.errors?.length) return { pluginName: plugin.name, ...result }
    }
  }

  /** To be shown when we first change a file that one of them may have wanted. */
  takeWarnings(): { text: string }[] {
    return this.unobserved.splice(0).map(({ name }) => ({
      text: `The plugin "${name}" is frozen, so it cannot load the files that ${NAME} changes. List it before ${NAME}.`,
    }))
  }
}

function observe(plugin: Plugin): void {
  observed.add(plugin)
  const { setup } = plugin
  plugin.setup = build => {
    const later = builds.get(build.initialOptions)
    if (!later?.plugins.includes(plugin)) return setup(build)
    return setup({
      ...build,
      onLoad(options, load) {
        later.callbacks.push({ plugin, options, load })
        build.onLoad(options, load)
      },
    })
  }
}
