// For "one matcher in every tool". vanilla-extract runs `.css.ts` files in its own Vite server. It loads the config
// file again, and keeps only the plugins named `vite-tsconfig-paths` (@vanilla-extract/vite-plugin 5.2,
// `COMPATIBLE_PLUGINS` in src/index.ts). No hook of ours runs before that filter.
import type { Plugin, UserConfig } from 'vite'
import { NAME } from '../../../common/errors.ts'

/** Copies of our plugins under that name. They apply in vanilla-extract's server and nowhere else. */
export function forVanillaExtract(plugins: Plugin[]): Plugin[] {
  return plugins.map(plugin => ({ ...plugin, name: 'vite-tsconfig-paths', apply: isCompilerWithoutUs }))
}

function isCompilerWithoutUs({ plugins = [] }: UserConfig): boolean {
  const names = plugins.map(plugin => (plugin as Plugin | undefined)?.name)
  return names.includes('vanilla-extract-transform') && !names.includes(NAME)
}
