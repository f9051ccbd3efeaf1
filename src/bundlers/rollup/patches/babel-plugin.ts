// For "an outside source is compiled as the app's own are". @rollup/plugin-babel and vite-plugin-babel do not expose
// their options and filters. If they reach an outside file without the app's `.babelrc`, the build fails, and no order
// of hooks prevents that. So their `transform` is wrapped. Written against src/index.js of @rollup/plugin-babel 5 to
// 7.2, and index.ts of vite-plugin-babel 1.7.
import type { Plugin, TransformPluginContext } from 'rollup'
import type { Path } from '../../../common/paths.ts'
import type { Found } from '../../../transpile/app-config.ts'
import type { ConfigPlan, RunPlan } from '../../../transpile/plan.ts'
import type { Call, Transformed, TransformStage } from '../transpile.ts'
import { hostChanged } from '../../../common/errors.ts'
import { memo } from '../../../common/memo.ts'
import { dirname, extname, toNative } from '../../../common/paths.ts'
import { spelledForApp } from '../../../host/spelling.ts'
import { hasOwnBabelrc, standInsFor } from '../../../transpile/config-files.ts'
import { findsOtherCopy } from '../../../transpile/from-app.ts'
import { planConfig, planRuns, presetsTellApart } from '../../../transpile/plan.ts'
import { addedImports, dependsOnStandIn, uniqueStandIn } from './stand-in.ts'

type Handler = (this: TransformPluginContext, code: string, id: string, options?: object) => unknown

const ROLLUP_PLUGIN = 'babel'
const VITE_PLUGIN = 'babel-plugin'

/** As in import(`./${name}.js`). */
const COMPUTED_IMPORT = /\bimport\s*\(\s*`[^`]*\$\{/

/** The plan for a plugin that reads no config file, or for an app that has none. */
const WITHOUT_CONFIG_FILES: ConfigPlan = { found: 'app', needsRealName: false }

/** The plugin's own handler, by the handler of ours that wraps it. */
const originals = new WeakMap<Handler, Handler>()
/** Whether a plugin takes a file, by handler and by path. */
const reached = new WeakMap<Handler, Map<string, Promise<boolean>>>()

export function isBabelPlugin(plugin: unknown): plugin is Plugin {
  const { name, transform } = (plugin || {}) as Plugin
  return (name === ROLLUP_PLUGIN || name === VITE_PLUGIN) && Boolean(transform)
}

function handlerOf({ name, transform }: Plugin): Handler {
  const handler = (typeof transform === 'function' ? transform : transform!.handler) as Handler
  if (typeof handler !== 'function') throw hostChanged(`the plugin "${name}"`, 'its "transform" hook is not a function')
  return originals.get(handler) ?? handler
}

/** Wraps a Babel plugin's `transform` hook, so that it treats an outside file as it treats the app's sources. */
export function sharedTransform(
  plugin: Plugin,
  stageOf: (context: TransformPluginContext) => TransformStage,
): Plugin['transform'] {
  const theirs = handlerOf(plugin)
  const handler: Handler = function (code, id, options) {
    const stage = stageOf(this)
    const call = stage.callFor(this, code, id, options)
    const isOurs = call && stage.host.session.transpiler.setup.babelOption !== false
    return isOurs ? new SharedRun(stage, call, plugin).run() : theirs.call(this, code, id, options)
  }
  originals.set(handler, theirs)
  return (typeof plugin.transform === 'function' ? handler : { ...plugin.transform, handler }) as Plugin['transform']
}

/** One run of one Babel plugin on one outside file. */
class SharedRun {
  constructor(
    private readonly stage: TransformStage,
    private readonly call: Call,
    private readonly plugin: Plugin,
  ) {}

  async run(): Promise<Transformed> {
    const { transpiler } = this.stage.host.session
    const { configFiles, ownOptions } = transpiler.setup
    const { by, missed } = await this.planRuns()
    if (by !== 'host') return this.leftAlone(await this.theirs())
    if (!missed.includes(handlerOf(this.plugin))) return null

    const readsConfig = this.plugin.name === ROLLUP_PLUGIN && configFiles.found.length > 0
    if (readsConfig && ownOptions) return this.ours()
    const { found, needsRealName } = readsConfig
      ? await planConfig(transpiler, this.call.file, { takesOwnOptions: false })
      : WITHOUT_CONFIG_FILES
    if (needsRealName) return this.ours()
    const asItIs = found === 'less' ? await this.byOwnBabelrc() : await this.theirs()
    if (asItIs) return this.leftAlone(asItIs)
    return (await this.asApp(found, readsConfig)) ?? (found === 'less' ? this.leftAlone(await this.theirs()) : null)
  }

  /**
   * Plans the runs of all Babel plugins. Whether one of the app's plugins takes the file shows only when it runs, so
   * each is planned as if it missed the file.
   */
  private async planRuns(): Promise<RunPlan<Handler>> {
    const { engine, transpiler } = this.stage.host.session
    const { file } = this.call
    const runs = this.stage.host.plugins().filter(isBabelPlugin).map(handlerOf)
    if (runs.length < 2) return { by: 'host', missed: [handlerOf(this.plugin)], dropped: [] }
    const places = { ...standInsFor(`_${extname(file)}`, engine), file: spelledForApp(engine, file) }
    const reachedBy = new Map<Handler, string[]>()
    for (const run of runs) {
      const isForApp = await this.reaches(run, places.app)
      const reachedPlaces = isForApp ? ['app'] : []
      for (const place of isForApp ? [] : (['file', 'dependency', 'elsewhere'] as const)) {
        if (await this.reaches(run, places[place])) reachedPlaces.push(place)
      }
      reachedBy.set(run, reachedPlaces)
    }
    return planRuns(transpiler.setup, file, {
      runs,
      isBabel: () => true,
      reaches: (run, place) => reachedBy.get(run)!.includes(place),
    })
  }

  /** Whether a plugin's filter takes a file. The only way to find out is to run the plugin, here on empty code. */
  private reaches(handler: Handler, file: Path): Promise<boolean> {
    const known = memo(reached, handler, () => new Map<string, Promise<boolean>>())
    const probe = async (): Promise<unknown> => handler.call(this.call.context, '', file)
    return memo(known, file, () => probe().then(Boolean, () => true))
  }

  /**
   * The plugin's result, if it applied the file's own `.babelrc`, as it does with `babelrcRoots`. Null if it only
   * printed the file again.
   */
  private async byOwnBabelrc(): Promise<Transformed> {
    const { engine, transpiler } = this.stage.host.session
    const { code, file } = this.call
    if (!hasOwnBabelrc(dirname(engine.importer(file).path), engine)) return null
    const result = await this.theirs().catch(() => null)
    if (!result) return null
    const babel = transpiler.setup.toolchain.babel()
    const reprinted = await babel.transformAsync(code, { babelrc: false, configFile: false }).catch(() => null)
    return result.code === reprinted?.code ? null : result
  }

  /** Runs the plugin as if the file were in the app. */
  private async asApp(found: Found, readsConfig: boolean): Promise<Transformed> {
    const { file } = this.call
    const { engine, transpiler } = this.stage.host.session
    const standIn = uniqueStandIn(file, engine)
    let result: Transformed
    let keepsName: boolean
    try {
      // From version 7.2, the plugin filters by the id and gives `rawId` to Babel, so the file can keep its real name.
      result = found === 'less' ? null : await this.theirs(standIn, toNative(spelledForApp(engine, file)))
      keepsName = result !== null
      if (found !== 'own') result ??= await this.theirs(standIn, standIn)
    } catch (error) {
      if (readsConfig) return this.ours()
      if (error instanceof Error) error.message = error.message.replaceAll(standIn, toNative(file))
      throw error
    }
    if (!result && found === 'own') this.mark('the Babel config names it')
    if (!result) return null
    if (readsConfig && this.isUnfit(result.code, standIn)) return this.ours()
    if (readsConfig && !keepsName && (await presetsTellApart(transpiler, file, standIn))) return this.ours()
    transpiler.log(file, `given to "${this.plugin.name}" as one of the app's`, 'that missed it or its config')
    this.mark()
    return result
  }

  /**
   * Whether the plugin's result hides an import from the host, or would mean something else at the file's real path.
   */
  private isUnfit(compiled: string, standIn: Path): boolean {
    const { engine } = this.stage.host.session
    const { code, file } = this.call
    const { path } = engine.importer(file)
    const hidesImport = COMPUTED_IMPORT.test(code) && !COMPUTED_IMPORT.test(compiled)
    const getsOtherCopy = addedImports(code, compiled).some(name => findsOtherCopy(name, path, engine))
    return hidesImport || getsOtherCopy || dependsOnStandIn(code, compiled, standIn)
  }

  private async theirs(id = this.call.id, rawId?: string): Promise<Transformed> {
    const { context, code, options } = this.call
    const result = await handlerOf(this.plugin).call(context, code, id, rawId ? { ...options, rawId } : options)
    return (result as Transformed) ?? null
  }

  /** Applies the app's config under the file's real name, without the plugin's own options. */
  private async ours(): Promise<Transformed> {
    const { stage, call } = this
    const { transpiler } = stage.host.session
    transpiler.log(call.file, "compiled with the app's Babel config", `"${this.plugin.name}" cannot apply that here`)
    stage.markCompiled(call)
    const job = { ...stage.host.jobFor(call, 'before'), hostOwnsJsx: false }
    return stage.resultOf(call, await transpiler.compileInPlaceOfHost(job))
  }

  private leftAlone(result: Transformed): Transformed {
    if (result) this.mark(`the plugin "${this.plugin.name}" compiles it`)
    return result
  }

  private mark(reason?: string): void {
    // If the user gave us Babel options, those still have to be applied.
    if (!this.stage.host.session.transpiler.setup.ownOptions) this.stage.markCompiled(this.call, reason)
  }
}
