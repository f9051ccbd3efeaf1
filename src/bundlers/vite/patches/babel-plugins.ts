// For "an outside source is compiled as the app's own are". Rollup lets a plugin replace the list of plugins, and Vite
// does not (Vite 8.4, `resolveConfig` in src/node/config.ts). So the `transform` hook of a Babel plugin is replaced in place.
import type { ResolvedConfig } from 'vite'
import type { TransformStage } from '../../rollup/transpile.ts'
import { isBabelPlugin, sharedTransform } from '../../rollup/patches/babel-plugin.ts'

export function shareBabelPlugins(config: ResolvedConfig, stageOf: (context: object) => TransformStage): void {
  for (const plugin of (config.plugins as unknown[]).filter(isBabelPlugin))
    plugin.transform = sharedTransform(plugin, stageOf)
}
