import type { LoaderContext } from 'webpack'

/** The plugin puts its function on the context, since options would have to survive a cache and a worker thread. */
type Context = LoaderContext<unknown> & { writeAliasTwins?: (code: string) => string }

/** No line moves, so a source map stays true but for columns. */
export default function twinLoader(this: Context, code: string, map?: string): void {
  this.callback(null, this.writeAliasTwins?.(code) ?? code, map)
}
