// What our preset needs from Storybook beyond its documented hooks.
import type { Options } from '../../core/index.ts'
import type { WebpackConfig } from '../webpack-plugin.ts'
import { hostChanged } from '../../common/errors.ts'
import { internalFile } from '../../common/lazy.ts'
import { warnOnce } from '../../common/report.ts'

export interface PresetOptions {
  configDir?: string
  presetsList?: { preset?: { viteFinal?: unknown }; options?: Options }[]
}

/**
 * The options that the user gave our addon. Storybook mixes them with its own, and only the undocumented `presetsList`
 * has them as written (Storybook 10.6, `applyPresets` in src/common/presets.ts). `viteFinal` identifies our preset there.
 */
export function addonOptions({ configDir, presetsList }: PresetOptions, viteFinal: unknown): Options {
  if (configDir && !presetsList)
    warnOnce(hostChanged('Storybook', "the addon's options cannot be read, so put them in package.json").message)
  return presetsList?.find(({ preset }) => preset?.viteFinal === viteFinal)?.options ?? {}
}

/**
 * Adds our loader in front of react-docgen's, which is found by its name. Loaders run last to first, so our rule is
 * added after.
 */
export function withDocgenLoader<Config extends WebpackConfig>(
  config: Config,
  options: Options,
  root: string | undefined,
): Config {
  const rules = (config.module?.rules ?? []) as ({ loader?: unknown } | undefined)[]
  const docgenRule = rules.find(rule => String(rule?.loader).includes('react-docgen-loader'))
  if (!docgenRule) return config
  const loader = internalFile('docgen-loader')
  const ownRule = { ...docgenRule, loader, options: { options, root } }
  return { ...config, module: { ...config.module, rules: [...rules, ownRule] } }
}
