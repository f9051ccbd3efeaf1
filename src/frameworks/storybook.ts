// A Storybook preset. Each builder calls its own hook, so only that builder's plugin is loaded.
import type { Options } from '../core/options/options.ts'
import { resolve } from 'node:path'
import { NAME } from '../core/diagnostics/errors.ts'
import { frameworkPlugin } from './webpack-plugin.ts'

interface BuilderConfig {
  plugins?: unknown[]
}

/** Storybook mixes an addon's options with its own. The list of presets has them as they were written. */
interface PresetOptions {
  configDir?: string
  presetsList?: { preset?: { viteFinal?: unknown }; options?: Options }[]
}

const addonOptions = ({ presetsList }: PresetOptions): Options =>
  presetsList?.find(({ preset }) => preset?.viteFinal === viteFinal)?.options ?? {}

async function holdsPlugin(option: unknown): Promise<boolean> {
  const plugin = await option
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(holdsPlugin))).includes(true)
  return String((plugin as { name?: string } | undefined)?.name).startsWith(NAME)
}

export async function viteFinal<Config extends BuilderConfig>(
  config: Config,
  options: PresetOptions = {},
): Promise<Config> {
  // Storybook loads the app's vite.config, whose plugin may have options of its own.
  if (await holdsPlugin(config.plugins)) return config
  const { default: aliases } = await import('../vite.ts')
  return { ...config, plugins: [aliases(addonOptions(options)), ...(config.plugins ?? [])] }
}

export function webpackFinal<Config extends BuilderConfig>(config: Config, options: PresetOptions = {}): Config {
  // The Vite builder's root is the folder that holds `.storybook`. webpack's would be the working directory.
  const folder = options.configDir && resolve(options.configDir, '..')
  return { ...config, plugins: [...(config.plugins ?? []), frameworkPlugin(config, addonOptions(options), folder)] }
}
