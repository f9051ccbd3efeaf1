import type { LoaderContext } from 'webpack'

/**
 * The plugin puts its function on the loader context, since options would have to survive a cache and a worker thread.
 */
type Context = LoaderContext<unknown> & { writeAliasTwins?: (code: string) => string }

/** Replaces aliases with relative paths. No line moves, so the source map stays right except for columns. */
export default function twinLoader(this: Context, code: string, map?: string): void {
  this.callback(null, this.writeAliasTwins?.(code) ?? code, map)
}
