// vanilla-extract runs `.css.ts` files in a Vite server of its own. Of the user's plugins it takes along only those
// named `vite-tsconfig-paths` (@vanilla-extract/vite-plugin 5.2, `COMPATIBLE_PLUGINS` in src/index.ts).
import type { Plugin, UserConfig } from 'vite'
import { NAME } from '../../core/diagnostics/errors.ts'

/** Copies under that name, which apply in that server and nowhere else. */
export function forVanillaExtract(plugins: Plugin[]): Plugin[] {
  return plugins.map(plugin => ({ ...plugin, name: 'vite-tsconfig-paths', apply: isCompilerWithoutUs }))
}

function isCompilerWithoutUs({ plugins = [] }: UserConfig): boolean {
  const names = plugins.map(plugin => (plugin as Plugin | undefined)?.name)
  return names.includes('vanilla-extract-transform') && !names.includes(NAME)
}
