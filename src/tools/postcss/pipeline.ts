// Detects the other PostCSS plugins that handle imports and paths.
import type { Plugin, Processor } from 'postcss'

/** The first of the two plugins in @tailwindcss/postcss 4. The second has the same name as Tailwind 3's. */
const TAILWIND = 'tailwindcss-postcss-fix-relative-paths'
const POSTCSS_IMPORT = 'postcss-import'
const VITE_URLS = 'vite-url-rewrite'

export interface Pipeline {
  hasTailwindBefore: boolean
  hasTailwindAfter: boolean
  /** Whether postcss-import runs after us, and before any Tailwind. */
  isPostcssImportNext: boolean
  /**
   * Whether a later plugin reads a path as relative to its node's own file: after our `Once`, or after our `OnceExit`.
   */
  rebases: Record<'inTurn' | 'atExit', boolean>
}

export function pipelineOf({ plugins }: Processor, ours: Plugin): Pipeline {
  const names = plugins.map(plugin => (plugin as Partial<Plugin>).postcssPlugin)
  const position = plugins.indexOf(ours)
  const earlier = names.filter((_, index) => index < position)
  const later = names.slice(position + 1)
  return {
    hasTailwindBefore: earlier.includes(TAILWIND),
    hasTailwindAfter: later.includes(TAILWIND),
    isPostcssImportNext: later.find(name => name === TAILWIND || name === POSTCSS_IMPORT) === POSTCSS_IMPORT,
    rebases: {
      inTurn: [TAILWIND, VITE_URLS, 'postcss-url'].some(name => later.includes(name)),
      atExit: later.includes(VITE_URLS),
    },
  }
}
