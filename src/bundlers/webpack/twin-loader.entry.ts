import type { LoaderContext } from 'webpack'

/**
 * The plugin puts its functions on the loader context, since options would have to survive a cache and a worker thread.
 */
type Context = LoaderContext<unknown> & Partial<Record<'writeAliasTwins' | 'restoreTildes', (code: string) => string>>

/**
 * Replaces aliases with relative paths. With `?compiled`, it restores the aliases in Vue's output instead. No line moves,
 * so the source map stays right except for columns.
 */
export default function twinLoader(this: Context, code: string, map?: string): void {
  const rewrite = this.query === '?compiled' ? this.restoreTildes : this.writeAliasTwins
  this.callback(null, rewrite?.(code) ?? code, map)
}
