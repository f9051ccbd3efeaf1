// The stage's own `post` loader: it pitches before all of the user's loaders, and runs after them.
import type { LoaderContext } from 'webpack'
import type { Job, Output } from '../../transpile/job.ts'
import type { Session } from '../shared/session.ts'
import type { LoaderPlan } from './loader-plan.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { NO_SYNTAX } from '../../transpile/syntax.ts'
import { isBabelLoader } from './loader-plan.ts'
import { BabelHandover } from './patches/babel-loader.ts'

export type Context = LoaderContext<{ stage: LoaderStage }>

/** The work of that loader. The fields use `#`, so that hosts which hash or copy a loader's options do not see them. */
export class LoaderStage {
  readonly #session: Session
  readonly #handover: BabelHandover
  readonly #planFor: (file: string, query: string) => LoaderPlan

  constructor(session: Session, planFor: (file: string, query: string) => LoaderPlan) {
    this.#session = session
    this.#handover = new BabelHandover(session)
    this.#planFor = planFor
  }

  /** Called each time that the host creates a loader context. */
  enter(context: Context): void {
    this.#handover.apply(context)
  }

  async pitch(context: Context): Promise<void> {
    this.#handover.finish(context)
    const { transpiler } = this.#session
    if (!runsBabel(context) || !this.#takes(context)) return
    const file = toPath(context.resourcePath)
    const plan = this.#planFor(context.resourcePath, context.resourceQuery)
    const mayHandOver = plan.by !== 'named' && transpiler.setup.babelOption !== false
    const isHandedOver = mayHandOver && (await this.#watched(context, () => this.#handover.prepare(context, plan)))
    if (isHandedOver)
      transpiler.log(file, "compiled by babel-loader with the app's config", 'it would not get that otherwise')
    else transpiler.log(file, 'left alone', 'babel-loader compiles it with the config meant for it')
  }

  async run(context: Context, code: string, inputMap: object | undefined): Promise<Output | undefined> {
    this.#handover.finish(context)
    if (!this.#takes(context)) return undefined
    const { transpiler } = this.#session
    const file = toPath(context.resourcePath)
    const plan = this.#planFor(context.resourcePath, context.resourceQuery)
    const isAlone = context.loaders.length === 1
    const job: Job = {
      code,
      file,
      inputMap,
      // webpack's own TypeScript support needs a Node that strips types, and covers only part of the language.
      hostParses: NO_SYNTAX,
      hostRunsScripts: true,
      types: isAlone ? 'written' : plan.compilers.length && !runsBabel(context) ? 'compiled' : 'unknown',
    }
    if (runsBabel(context)) return transpiler.strip(job)
    const { notApplied, babelOption } = transpiler.setup
    if (plan.by === 'named' && babelOption === undefined) return transpiler.strip(job, 'a rule names it')
    if (!notApplied) return this.#watched(context, () => transpiler.compile(job))
    const output = await transpiler.compile(job)
    if (output) this.#declareConfigs(context)
    return output
  }

  #takes(context: Context): boolean {
    const isScript = (context._module?.type ?? 'javascript').startsWith('javascript')
    return isScript && this.#session.transpiler.takes(toPath(context.resourcePath))
  }

  /**
   * Runs an action, and declares the configs as dependencies even if it fails. Then fixing a config rebuilds the file.
   */
  async #watched<Result>(context: Context, action: () => Promise<Result>): Promise<Result> {
    try {
      return await action()
    } finally {
      this.#declareConfigs(context)
    }
  }

  #declareConfigs(context: Context): void {
    const { transpiler, engine } = this.#session
    const { configPaths, usesStaleConfig } = transpiler.freshness
    const tsconfigs = engine.configsFor(toPath(context.resourcePath)).map(([path]) => path)
    for (const path of [...configPaths, ...tsconfigs]) {
      if (engine.disk.config(path) === undefined) context.addMissingDependency(toNative(path))
      else context.addDependency(toNative(path))
    }
    if (usesStaleConfig) context.cacheable(false)
  }
}

const runsBabel = ({ loaders }: Context): boolean => loaders.some(({ path }) => isBabelLoader(path))
