import type { LoaderContext } from 'webpack'

/** Passes a file on unchanged. It takes the place of thread-loader for a file whose Babel config cannot go to another thread. */
export default function idleLoader(this: LoaderContext<unknown>, code: string, map?: string): void {
  this.callback(null, code, map)
}
