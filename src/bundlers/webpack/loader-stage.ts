import type { LoaderContext } from 'webpack'

/** What the loader file asks of the plugin, which it meets only through its options. */
export interface Stage {
  pitch: (context: LoaderContext<{ stage: Stage }>, data: object) => Promise<void>
  run: (
    context: LoaderContext<{ stage: Stage }>,
    code: string,
    inputMap: object | undefined,
  ) => Promise<{ code: string; map?: object } | undefined>
}
