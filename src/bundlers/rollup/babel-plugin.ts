// @rollup/plugin-babel keeps its options to itself, so whether it compiles an outside file shows only by running it.
import type { Plugin, TransformPluginContext } from 'rollup'
import type { TransformHost, Transformed } from './transpile.ts'
import { standInFor } from '../../transpile/app-config.ts'
import { fileOf } from './ids.ts'
import { toResult } from './transpile.ts'

export const isBabelPlugin = (plugin: unknown): plugin is Plugin =>
  (plugin as Plugin | undefined)?.name === 'babel' && Boolean((plugin as Plugin).transform)

/** A `transform` hook for that plugin under which each outside file meets the app's config exactly once. */
export function shareWithBabelPlugin({ transform }: Plugin, host: TransformHost): Plugin['transform'] {
  const theirs = typeof transform === 'function' ? transform : transform!.handler

  async function compileOnce(
    context: TransformPluginContext,
    code: string,
    id: string,
    file: string,
  ): Promise<Transformed> {
    const { transpiler, engine } = host.sessionOf(context)
    const runTheirs = (as: string): Promise<Transformed> =>
      Promise.resolve(theirs.call(context, code, as) as Transformed)
    const runOurs = (): Promise<Transformed> =>
      transpiler.withAppConfig({ code, file, hostParses: host.parses(file, context) }).then(toResult)
    if (!transpiler.isConfigured) {
      // The app's config is then the plugin's own options, which usually say `include: 'src/**'`.
      return (await runTheirs(id)) ?? runTheirs(engine.disk.native(standInFor(engine.disk.inner(file), engine.project)))
    }
    const config = await transpiler.appConfig(file)
    if (config?.isBeyondHost) return runOurs()
    // Without the `.babelrc` they cannot parse JSX. A fault in the file itself comes up again in our run.
    const result = await runTheirs(id).catch(() => null)
    const hasCompiled = result && ((config?.isSeenByHost ?? true) || result.code !== (await transpiler.reprint(code)))
    return hasCompiled ? result : runOurs()
  }

  return function (this: TransformPluginContext, code: string, id: string, ...rest: []) {
    const file = fileOf(id)
    return file && host.sessionOf(this).transpiler.takes(file)
      ? compileOnce(this, code, id, file)
      : theirs.call(this, code, id, ...rest)
  }
}
