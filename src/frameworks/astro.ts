import type { Options } from '../core/options/options.ts'
import { vitePlugins } from '../bundlers/vite/index.ts'
import { NAME } from '../core/diagnostics/errors.ts'

/** The part of Astro's type of that name that is used here. */
export interface AstroIntegration {
  name: string
  hooks: { 'astro:config:setup': (setup: { updateConfig: (config: object) => unknown }) => void }
}

export function astroIntegration(options: Options): AstroIntegration {
  return {
    name: NAME,
    hooks: {
      'astro:config:setup'({ updateConfig }) {
        updateConfig({ vite: { plugins: vitePlugins(options) } })
      },
    },
  }
}
