// Other plugins that may want a say about the file behind an alias. Asking them costs a second round of hooks per import.

/** Plugins whose `resolveId` leaves the path of an existing script as it is. */
const KNOWN_RESOLVERS =
  /^(?:unplugin-aliases|node-resolve$|commonjs|babel$|esbuild$|swc$|typescript$|stdin$|vite:|builtin:)/

const ANY_ID = /(?:)/

interface IdFilter {
  include?: unknown
}

/** The ids that such plugins look at, by their own filters where they have some. */
export function filtersOfOtherResolvers(plugins: readonly { name?: string; resolveId?: unknown }[]): RegExp[] {
  return plugins
    .filter(plugin => plugin.resolveId && !KNOWN_RESOLVERS.test(plugin.name ?? ''))
    .flatMap(({ resolveId }) => {
      const id = (resolveId as { filter?: { id?: IdFilter } }).filter?.id
      const patterns = [id instanceof RegExp || Array.isArray(id) ? id : id?.include].flat() as unknown[]
      return patterns.length && patterns.every(pattern => pattern instanceof RegExp) ? patterns : ANY_ID
    })
}
