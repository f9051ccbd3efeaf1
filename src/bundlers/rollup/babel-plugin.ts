// @rollup/plugin-babel and vite-plugin-babel keep their options and filters to themselves, and where they reach an outside
// file without the app's `.babelrc` they end the build. No order of hooks can mend that, so their `transform` is wrapped.
// Written against src/index.js of @rollup/plugin-babel 5 to 7.2, and index.ts of vite-plugin-babel 1.7.
import type { Plugin, TransformPluginContext } from 'rollup'
import type { Found } from '../../transpile/app-config.ts'
import type { Call, Transformed, TransformStage } from './transpile.ts'
import { memo } from '../../core/memo.ts'
import { dirname, extname, withForwardSlashes } from '../../core/paths.ts'
import { foundByHost } from '../../transpile/app-config.ts'
import { hasOwnBabelrc, standInsFor } from '../../transpile/config-files.ts'
import { findsOtherCopy } from '../../transpile/from-app.ts'
import { addedImports, dependsOnStandIn, uniqueStandIn } from './stand-in.ts'

type Handler = (this: TransformPluginContext, code: string, id: string, options?: object) => unknown

const ROLLUP_PLUGIN = 'babel'
const VITE_PLUGIN = 'babel-plugin'

/** As in import(`./${name}.js`). */
const COMPUTED_IMPORT = /\bimport\s*\(\s*`[^`]*\$\{/

/** From our handler to the one that it wraps. */
const originals = new WeakMap<Handler, Handler>()
/** By handler and by path, whether a plugin takes that file. */
const reached = new WeakMap<Handler, Map<string, Promise<boolean>>>()

export function isBabelPlugin(plugin: unknown): plugin is Plugin {
  const { name, transform } = (plugin || {}) as Plugin
  return (name === ROLLUP_PLUGIN || name === VITE_PLUGIN) && Boolean(transform)
}

function handlerOf({ transform }: Plugin): Handler {
  const handler = (typeof transform === 'function' ? transform : transform!.handler) as Handler
  return originals.get(handler) ?? handler
}

/** A `transform` hook for that plugin, under which an outside file gets from it what the app's source gets. */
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

/** One plugin's turn at one outside file. */
class SharedRun {
  constructor(
    private readonly stage: TransformStage,
    private readonly call: Call,
    private readonly plugin: Plugin,
  ) {}

  async run(): Promise<Transformed> {
    const { transpiler, engine } = this.stage.host.session
    const { file } = this.call
    const { configFiles, ownOptions } = transpiler.setup
    const role = await this.role()
    if (role === 'dependencies') return null
    if (role === 'as written') return this.leftAlone(await this.theirs())
    const readsConfig = this.plugin.name === ROLLUP_PLUGIN && configFiles.found.length > 0
    if (readsConfig && (ownOptions || (await transpiler.appConfig(file))?.needsRealName)) return this.ours()

    const found: Found = readsConfig
      ? await foundByHost(transpiler.setup.toolchain.babel(), file, engine.project, {})
      : 'app'
    const asItIs = found === 'less' ? await this.byOwnBabelrc() : await this.theirs()
    if (asItIs) return this.leftAlone(asItIs)
    return (await this.asApp(found, readsConfig)) ?? (found === 'less' ? this.leftAlone(await this.theirs()) : null)
  }

  /** Among several such plugins, one may be meant for this very file, or for dependencies. */
  private async role(): Promise<'app' | 'as written' | 'dependencies'> {
    const all = this.stage.host.plugins().filter(isBabelPlugin)
    if (all.length < 2) return 'app'
    const { project } = this.stage.host.session.engine
    const standIns = standInsFor(`_${extname(withForwardSlashes(this.call.file))}`, project)
    const others: Plugin[] = []
    for (const plugin of all) if (!(await this.reaches(plugin, standIns.app))) others.push(plugin)
    if (others.length === all.length) return 'as written'
    for (const plugin of others) {
      const takesAll =
        (await this.reaches(plugin, standIns.dependency)) && (await this.reaches(plugin, standIns.elsewhere))
      if (!takesAll && (await this.reaches(plugin, this.call.file))) return 'as written'
    }
    return others.some(plugin => handlerOf(plugin) === handlerOf(this.plugin)) ? 'dependencies' : 'app'
  }

  /** Their filter shows only by running them, here on no code. */
  private reaches(plugin: Plugin, file: string): Promise<boolean> {
    const handler = handlerOf(plugin)
    const known = memo(reached, handler, () => new Map<string, Promise<boolean>>())
    const probe = async (): Promise<unknown> => handler.call(this.call.context, '', withForwardSlashes(file))
    return memo(known, file, () => probe().then(Boolean, () => true))
  }

  /** The plugin's own options may hold `babelrcRoots`. Then it does more than print the file again. */
  private async byOwnBabelrc(): Promise<Transformed> {
    const { engine, transpiler } = this.stage.host.session
    const { code, file } = this.call
    if (!hasOwnBabelrc(dirname(engine.importer(file).path), engine.project)) return null
    const result = await this.theirs().catch(() => null)
    if (!result) return null
    const babel = transpiler.setup.toolchain.babel()
    const reprinted = await babel.transformAsync(code, { babelrc: false, configFile: false }).catch(() => null)
    return result.code === reprinted?.code ? null : result
  }

  /** Runs the plugin as if the file lay in the app. */
  private async asApp(found: Found, readsConfig: boolean): Promise<Transformed> {
    const { file } = this.call
    const standIn = uniqueStandIn(file, this.stage.host.session.engine)
    let result: Transformed
    try {
      // From version 7.2 on it filters by the id and gives Babel `rawId`, so the file can keep its name.
      result = found === 'less' ? null : await this.theirs(standIn, file)
      if (found !== 'own') result ??= await this.theirs(standIn, standIn)
    } catch (error) {
      if (readsConfig) return this.ours()
      if (error instanceof Error) error.message = error.message.replaceAll(standIn, file)
      throw error
    }
    if (!result && found === 'own') this.mark('the Babel config names it')
    if (!result) return null
    if (readsConfig && this.isUnfit(result.code, standIn)) return this.ours()
    this.stage.host.session.transpiler.log(
      file,
      `given to "${this.plugin.name}" as one of the app's`,
      'that missed it or its config',
    )
    this.mark()
    return result
  }

  /** The plugin's result would take something from the host, or mean something else at the file's real place. */
  private isUnfit(compiled: string, standIn: string): boolean {
    const { engine } = this.stage.host.session
    const { code, file } = this.call
    const { path } = engine.importer(file)
    const hidesImport = COMPUTED_IMPORT.test(code) && !COMPUTED_IMPORT.test(compiled)
    const getsOtherCopy = addedImports(code, compiled).some(name => findsOtherCopy(name, path, engine.project))
    return hidesImport || getsOtherCopy || dependsOnStandIn(code, compiled, standIn)
  }

  private async theirs(id = this.call.id, rawId?: string): Promise<Transformed> {
    const { context, code, options } = this.call
    const result = await handlerOf(this.plugin).call(context, code, id, rawId ? { ...options, rawId } : options)
    return (result as Transformed) ?? null
  }

  /** The app's config under the file's real name, without the plugin's own options. */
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
    // Options that the user gave us are still to be applied.
    if (!this.stage.host.session.transpiler.setup.ownOptions) this.stage.markCompiled(this.call, reason)
  }
}
