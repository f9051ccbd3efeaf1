// Finds the other plugins that may swap the file behind an alias. Asking them costs a second round of hooks per import.
import { NAME } from '../../common/errors.ts'

const OF_VITE = [
  'optimized-deps',
  'pre-alias',
  'resolve',
  'resolve-dev',
  'modulepreload-polyfill',
  'html-inline-proxy',
  'wasm-helper',
  'asset',
  'data-uri',
  'dynamic-import-vars',
]

/** Plugins whose `resolveId` never changes a settled script. */
const TRANSPARENT = new Set([
  ...['node-resolve', 'commonjs', 'commonjs--resolver', 'babel', 'esbuild', 'swc', 'typescript', 'stdin'],
  ...['vite-resolve', 'vite-json', 'vite-alias', 'vite-modulepreload-polyfill', 'oxc-runtime'].map(
    name => `builtin:${name}`,
  ),
  ...OF_VITE.map(name => `vite:${name}`),
  // It answers only for Vitest's own packages (4.1, `VitestCoreResolver`).
  'vitest:resolve-core',
])

export const ANY_ID = /(?:)/

interface OtherPlugin {
  name?: string
  resolveId?: unknown
}

type IdFilter = RegExp | unknown[] | { include?: unknown }

/** Patterns for the ids that the other resolver plugins look at. A plugin without a hook filter looks at every id. */
export function filtersOfOtherResolvers(plugins: readonly OtherPlugin[]): RegExp[] {
  const others = plugins.filter(
    ({ name = '', resolveId }) => resolveId && !name.startsWith(NAME) && !TRANSPARENT.has(name),
  )
  return others.flatMap(({ resolveId }) => {
    const id = (resolveId as { filter?: { id?: IdFilter } }).filter?.id
    const patterns = [id instanceof RegExp || Array.isArray(id) ? id : id?.include].flat() as unknown[]
    return patterns.length && patterns.every(pattern => pattern instanceof RegExp) ? patterns : ANY_ID
  })
}
