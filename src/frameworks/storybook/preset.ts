// A Storybook preset. Each builder calls its own hook, so only that builder's plugin is loaded.
import type { PresetOptions } from './patches.ts'
import { resolve } from 'node:path'
import { NAME } from '../../common/errors.ts'
import { frameworkPlugin } from '../webpack-plugin.ts'
import { docgenPlugin } from './docgen.ts'
import { addonOptions, withDocgenLoader } from './patches.ts'

interface BuilderConfig {
  plugins?: unknown[]
}

/** The names in Vite's list of plugins, which may be nested and hold promises and empty entries. */
async function pluginNames(option: unknown): Promise<string[]> {
  const plugin = await option
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(pluginNames))).flat()
  return [String((plugin as { name?: string } | undefined)?.name)]
}

/**
 * Adds the plugin to the Vite builder. Storybook calls it when you list the addon.
 *
 * @example
 * export default { addons: ['unplugin-aliases/storybook'] }
 */
export async function viteFinal<Config extends BuilderConfig>(
  config: Config,
  presetOptions: PresetOptions = {},
): Promise<Config> {
  const options = addonOptions(presetOptions, viteFinal)
  const names = await pluginNames(config.plugins)
  const added: unknown[] = []
  // Storybook loads the app's vite.config, which may already have our plugin with its own options.
  if (!names.some(name => name.startsWith(NAME))) {
    const { default: aliases } = await import('../../vite.ts')
    added.push(aliases(options))
  }
  if (names.includes('storybook:react-docgen-plugin')) added.push(docgenPlugin(options))
  return added.length ? { ...config, plugins: [...added, ...(config.plugins ?? [])] } : config
}

/**
 * Adds the plugin to the webpack builder. Storybook calls it when you list the addon.
 *
 * @example
 * export default { addons: ['unplugin-aliases/storybook'] }
 */
export function webpackFinal<Config extends BuilderConfig>(config: Config, presetOptions: PresetOptions = {}): Config {
  const options = addonOptions(presetOptions, viteFinal)
  // The Vite builder's root is the folder that holds `.storybook`. We use the same for webpack, instead of the working
  // directory.
  const root = presetOptions.configDir && resolve(presetOptions.configDir, '..')
  const plugins = [...(config.plugins ?? []), frameworkPlugin(config, options, root)]
  return withDocgenLoader({ ...config, plugins }, options, root)
}
