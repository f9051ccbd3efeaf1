// @rolldown/plugin-babel reads no config file, and shows its `include` and `exclude` in its hook's filter (0.3).
// So it needs no wrapping: for a file that the filter misses, its hook is called from ours.
import type Picomatch from 'picomatch'
import type { Plugin, TransformPluginContext } from 'rollup'
import type { Call, Transformed, TransformStage } from './transpile.ts'
import { isObject } from '../../core/disk/json.ts'
import { lazy } from '../../core/lazy.ts'
import { resolveFrom, withForwardSlashes } from '../../core/paths.ts'
import { standInsFor } from '../../transpile/config-files.ts'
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

function passes(id: string, { filter }: Hook): boolean {
  const given = filter?.id
  const isPair = isObject(given) && !('test' in given)
  const { include, exclude } = (isPair ? given : { include: given }) as { include?: Patterns; exclude?: Patterns }
  const matches = (pattern: string | RegExp): boolean => {
    if (typeof pattern !== 'string') return id.search(pattern) >= 0
    const glob = pattern.startsWith('**') ? pattern : resolveFrom(withForwardSlashes(process.cwd()), pattern)
    return picomatch()(glob, { dot: true })(id)
  }
  const included = [include ?? []].flat()
  return ![exclude ?? []].flat().some(matches) && (!included.length || included.some(matches))
}

/** The step before all other plugins. */
export async function firstStep(stage: TransformStage, call: Call): Promise<Transformed> {
  const { transpiler, engine } = stage.host.session
  const { babelOption } = transpiler.setup
  const plugins = stage.host.plugins()
  const hooks = babelOption === false ? [] : plugins.filter(isRolldownBabel).map(({ transform }) => transform as Hook)
  const standIns = hooks.length ? standInsFor(call.file, engine.project) : undefined
  const takes = (hook: Hook, file: string): boolean => passes(withForwardSlashes(file), hook)
  const forApp = hooks.filter(hook => takes(hook, standIns!.app))
  const namesFile = hooks.some(
    hook => takes(hook, call.id) && !forApp.includes(hook) && !takes(hook, standIns!.elsewhere),
  )
  const runsBabel = namesFile || forApp.length > 0
  const result = await stage.ahead(call, runsBabel || plugins.some(isBabelPlugin))
  if (!runsBabel) return result

  const missed = namesFile ? [] : forApp.filter(hook => !takes(hook, call.id))
  const compiled = missed.length ? await runAsApp(missed, call, uniqueStandIn(call.file, engine)) : null
  if (compiled) transpiler.log(call.file, 'given to "@rolldown/plugin-babel"', 'its filter missed it')
  // The app's own source meets no config file, so this file does only at the user's word.
  if (babelOption === undefined)
    stage.markCompiled(call, compiled ? undefined : 'the plugin "@rolldown/plugin-babel" is the one to run Babel')
  return compiled
}

async function runAsApp(hooks: Hook[], { context, code, options }: Call, standIn: string): Promise<Transformed> {
  let result = null as Transformed
  for (const { handler } of hooks) {
    const next: Transformed = await handler.call(context, result?.code ?? code, standIn, options)
    // A second map would lead to the first result, and the plugin takes no map to compose it with.
    if (next) result = result ? { code: next.code, map: { mappings: '' } } : next
  }
  return result && !dependsOnStandIn(code, result.code, standIn) ? result : null
}
