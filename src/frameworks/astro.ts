import type { Options } from '../core/index.ts'
import { vitePlugins } from '../bundlers/vite/index.ts'
import { NAME } from '../common/errors.ts'

/** The part of Astro's `AstroIntegration` that we use. */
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
