// The stage's own `post` loader: it pitches before all of the user's loaders, and runs after them.
import type { LoaderContext } from 'webpack'
import type { Job, Output } from '../../transpile/job.ts'
import type { Session } from '../shared/session.ts'
import type { Plan } from './babel-rule.ts'
import { NO_SYNTAX } from '../../transpile/syntax.ts'
import { BabelHandover } from './babel-handover.ts'
import { isBabelLoader } from './babel-rule.ts'

export type Context = LoaderContext<{ stage: LoaderStage }>

/** Its fields are private to the language, so that hosts which hash or copy a loader's options see none. */
export class LoaderStage {
  readonly #session: Session
  readonly #handover: BabelHandover
  readonly #planFor: (file: string, query: string) => Plan

  constructor(session: Session, planFor: (file: string, query: string) => Plan) {
    this.#session = session
    this.#handover = new BabelHandover(session)
    this.#planFor = planFor
  }

  /** Each time that the host makes a context for loaders. */
  enter(context: Context): void {
    this.#handover.apply(context)
  }

  async pitch(context: Context): Promise<void> {
    this.#handover.finish(context)
    const { transpiler } = this.#session
    if (!runsBabel(context) || !this.#takes(context)) return
    const plan = this.#planFor(context.resourcePath, context.resourceQuery)
    const mayHandOver = !plan.isNamed && transpiler.setup.babelOption !== false
    const isHandedOver = mayHandOver && (await this.#watched(context, () => this.#handover.prepare(context, plan)))
    if (isHandedOver)
      transpiler.log(
        context.resourcePath,
        "compiled by babel-loader with the app's config",
        'it would not get that otherwise',
      )
    else transpiler.log(context.resourcePath, 'left alone', 'babel-loader compiles it with the config meant for it')
  }

  async run(context: Context, code: string, inputMap: object | undefined): Promise<Output | undefined> {
    this.#handover.finish(context)
    if (!this.#takes(context)) return undefined
    const { transpiler } = this.#session
    const file = context.resourcePath
    const plan = this.#planFor(file, context.resourceQuery)
    const isAlone = context.loaders.length === 1
    const job: Job = {
      code,
      file,
      inputMap,
      // webpack's own TypeScript support needs a Node that strips types, and takes only part of the language.
      hostParses: NO_SYNTAX,
      hostRunsScripts: true,
      types: isAlone ? 'written' : plan.compilers.length && !runsBabel(context) ? 'compiled' : 'unknown',
    }
    if (runsBabel(context)) return transpiler.strip(job)
    const { notApplied, babelOption } = transpiler.setup
    if (plan.isNamed && babelOption === undefined) return transpiler.strip(job, 'a rule names it')
    if (!notApplied) return this.#watched(context, () => transpiler.compile(job))
    const output = await transpiler.compile(job)
    if (output) this.#declareConfigs(context)
    return output
  }

  #takes(context: Context): boolean {
    const isScript = (context._module?.type ?? 'javascript').startsWith('javascript')
    return isScript && this.#session.transpiler.takes(context.resourcePath)
  }

  /** Declares the configs even when the action fails, so that mending one rebuilds the file. */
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
    const tsconfigs = engine.configsFor(context.resourcePath).map(([path]) => path)
    for (const path of [...configPaths, ...tsconfigs]) {
      if (engine.disk.config(path) === undefined) context.addMissingDependency(engine.disk.native(path))
      else context.addDependency(engine.disk.native(path))
    }
    if (usesStaleConfig) context.cacheable(false)
  }
}

const runsBabel = ({ loaders }: Context): boolean => loaders.some(({ path }) => isBabelLoader(path))
