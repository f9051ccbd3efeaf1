// In esbuild the first plugin that loads a file is the only one. So that ours never silences one listed after it,
// their `onLoad` callbacks are noted as they register, and run before ours changes a file.
import type { OnLoadArgs, OnLoadOptions, OnLoadResult, Plugin, PluginBuild } from 'esbuild'
import { NAME } from '../../core/diagnostics/errors.ts'

type Load = Parameters<PluginBuild['onLoad']>[1]

const observed = new WeakSet<Plugin>()
const registries = new WeakMap<
  object,
  { plugins: Plugin[]; loaders: { name: string; options: OnLoadOptions; load: Load }[] }
>()

/** Gives a function that loads a file as those plugins would. */
export function observeLaterPlugins({
  initialOptions,
}: PluginBuild): (args: OnLoadArgs) => Promise<OnLoadResult | undefined> {
  const all = initialOptions.plugins ?? []
  const registry: NonNullable<ReturnType<typeof registries.get>> = {
    plugins: all.slice(all.findIndex(plugin => plugin.name === NAME) + 1),
    loaders: [],
  }
  registries.set(initialOptions, registry)
  for (const plugin of registry.plugins) {
    if (observed.has(plugin) || Object.isFrozen(plugin)) continue
    observed.add(plugin)
    const { setup } = plugin
    plugin.setup = build => {
      const current = registries.get(build.initialOptions)
      if (!current?.plugins.includes(plugin)) return setup(build)
      return setup({
        ...build,
        onLoad(options, load) {
          current.loaders.push({ name: plugin.name, options, load })
          build.onLoad(options, load)
        },
      })
    }
  }
  return async args => {
    for (const { name, options, load } of registry.loaders) {
      const result =
        (options.namespace ?? 'file') === 'file' && args.path.search(options.filter) >= 0 ? await load(args) : undefined
      if (result) return { pluginName: name, ...result }
    }
  }
}
