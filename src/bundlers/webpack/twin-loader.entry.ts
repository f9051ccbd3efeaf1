import type { LoaderContext } from 'webpack'

/**
 * The plugin puts its functions on the loader context, since options would have to survive a cache and a worker thread.
 */
type Context = LoaderContext<{ isCompiled?: boolean }> &
  Partial<Record<'writeAliasTwins' | 'restoreTildes', (code: string) => string>>

/**
 * Replaces aliases with relative paths. With `isCompiled`, it restores the aliases in Vue's output instead. No line moves,
 * so the source map stays right except for columns.
 */
export default function twinLoader(this: Context, code: string, map?: string): void {
  const rewrite = this.getOptions().isCompiled ? this.restoreTildes : this.writeAliasTwins
  this.callback(null, rewrite?.(code) ?? code, map)
}
