// For "an outside source is compiled as the app's own are". @rolldown/plugin-babel (0.3) reads no config file, and
// shows its `include` and `exclude` in its hook's filter. So it needs no wrapping: if the filter misses a file, we call
// its hook from ours.
import type Picomatch from 'picomatch'
import type { Plugin, TransformPluginContext } from 'rollup'
import type { Path } from '../../../common/paths.ts'
import type { Call, Transformed, TransformStage } from '../transpile.ts'
import { hostChanged } from '../../../common/errors.ts'
import { isObject } from '../../../common/json.ts'
import { lazy } from '../../../common/lazy.ts'
import { basename, resolveFrom, toPath, withForwardSlashes } from '../../../common/paths.ts'
import { onDriveOf } from '../../../host/spelling.ts'
import { standInsFor } from '../../../transpile/config-files.ts'
import { planRuns } from '../../../transpile/plan.ts'
import { isBabelPlugin } from './babel-plugin.ts'
import { dependsOnStandIn, uniqueStandIn } from './stand-in.ts'

type Patterns = string | RegExp | (string | RegExp)[] | undefined

interface Hook {
  filter?: { id?: Patterns | { include?: Patterns; exclude?: Patterns } }
  handler: (this: TransformPluginContext, code: string, id: string, options: unknown) => Promise<Transformed>
}

const picomatch = lazy<typeof Picomatch>('picomatch')

export const isRolldownBabel = (plugin: unknown): boolean =>
  (plugin as Plugin | undefined)?.name === '@rolldown/plugin-babel'

function hookOf({ name, transform }: Plugin): Hook {
  if (typeof (transform as Partial<Hook> | undefined)?.handler === 'function') return transform as Hook
  throw hostChanged(name, 'its "transform" hook has no handler')
}

function passes(id: string, { filter }: Hook): boolean {
  const given = filter?.id
  const isPair = isObject(given) && !('test' in given)
  const { include, exclude } = (isPair ? given : { include: given }) as { include?: Patterns; exclude?: Patterns }
  const matches = (pattern: string | RegExp): boolean => {
    if (typeof pattern !== 'string') return id.search(pattern) >= 0
    const glob = pattern.startsWith('**') ? pattern : onDriveOf(id, resolveFrom(toPath('.'), pattern))
    return picomatch()(glob, { dot: true })(id)
  }
  const included = [include ?? []].flat()
  return ![exclude ?? []].flat().some(matches) && (!included.length || included.some(matches))
}

/** The stage's first step, which runs before all other plugins. */
export async function firstStep(stage: TransformStage, call: Call): Promise<Transformed> {
  const { transpiler, engine } = stage.host.session
  const { babelOption } = transpiler.setup
  const plugins = stage.host.plugins()
  const hooks = babelOption === false ? [] : plugins.filter(isRolldownBabel).map(hookOf)
  const places = hooks.length ? { ...standInsFor(basename(call.file), engine), file: call.id } : undefined
  const { by, missed } = planRuns(transpiler.setup, call.file, {
    runs: hooks,
    isBabel: () => true,
    reaches: (hook, place) => passes(withForwardSlashes(places![place]), hook),
  })
  const runsBabel = by !== 'stage'
  const result = await stage.ahead(call, runsBabel || plugins.some(isBabelPlugin))
  if (!runsBabel) return result

  const compiled = missed.length ? await runAsApp(missed, call, uniqueStandIn(call.file, engine)) : null
  if (compiled) transpiler.log(call.file, 'given to "@rolldown/plugin-babel"', 'its filter missed it')
  // No config file is applied to the app's own sources here, so this file gets one only if the user asks for it.
  if (babelOption === undefined)
    stage.markCompiled(call, compiled ? undefined : 'the plugin "@rolldown/plugin-babel" is the one to run Babel')
  return compiled
}

async function runAsApp(hooks: Hook[], { context, code, options }: Call, standIn: Path): Promise<Transformed> {
  let result = null as Transformed
  for (const { handler } of hooks) {
    const next: Transformed = await handler.call(context, result?.code ?? code, standIn, options)
    // The second map would lead only to the first result, and the plugin accepts no input map. So the map is left
    // empty.
    if (next) result = result ? { code: next.code, map: { mappings: '' } } : next
  }
  return result && !dependsOnStandIn(code, result.code, standIn) ? result : null
}
