import type { InputOptions, MinimalPluginContext, Plugin } from 'rollup'

type OptionsHook = (this: MinimalPluginContext, input: InputOptions) => InputOptions | null | undefined

/**
 * Lets a list of plugins be nested in `plugins` before Rollup 3.2, which takes a nested list for one plugin. So the
 * list gets an `options` hook that replaces it with its items. Later versions flatten the list and never see that hook.
 */
export function nestable(plugins: Plugin[]): Plugin[] {
  const options: OptionsHook = function (input) {
    const flat = {
      ...input,
      plugins: (input.plugins as Plugin[]).flatMap(item => (item === (plugins as object) ? plugins : item)),
    }
    const hooks = plugins.map(plugin => plugin.options as OptionsHook | undefined)
    return hooks.reduce<InputOptions>((current, hook) => hook?.call(this, current) ?? current, flat)
  }
  return Object.defineProperty(plugins, 'options', { value: options })
}
