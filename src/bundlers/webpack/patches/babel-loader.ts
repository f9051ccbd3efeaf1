// For "an outside source is compiled as the app's own are". If babel-loader would not find the app's config for a file,
// we give it that config. A rule cannot do this: rules are synchronous, and loading a Babel config is not.
import type { TransformOptions } from '@babel/core'
import type { LoaderContext } from 'webpack'
import type { Session } from '../../shared/session.ts'
import type { LoaderPlan } from '../loader-plan.ts'
import type { LoaderOptions } from '../rules.ts'
import { hostChanged } from '../../../common/errors.ts'
import { toPath } from '../../../common/paths.ts'
import { isDeclaredModule } from '../../../transpile/compile.ts'
import { helpersFromApp } from '../../../transpile/from-app.ts'
import { planConfig } from '../../../transpile/plan.ts'
import { babelFrom } from '../../../transpile/toolchain.ts'
import { isBabelLoader, isSameUse } from '../loader-plan.ts'
import { parseOptions } from '../rules.ts'
import { runInMainThread } from './threads.ts'

type Context = LoaderContext<unknown>
type Loader = Context['loaders'][number]

const LOADER_ONLY = ['cacheDirectory', 'cacheIdentifier', 'cacheCompression', 'customize', 'metadataSubscribers']

/** Options under which Babel ignores every file. babel-loader then passes the file on unchanged. */
const IGNORE_ALL = { only: [], babelrc: false, configFile: false }

export class BabelHandover {
  /** The new options of each module's loaders, by module and by loader index. */
  private readonly pending = new Map<string, Map<number, LoaderOptions>>()

  constructor(private readonly session: Session) {}

  /** Loads the new options while the loaders pitch. Returns whether any loader's options are replaced. */
  async prepare(context: Context, plan: LoaderPlan): Promise<boolean> {
    const given = [...plan.before, ...plan.after]
    const replaced = new Map<number, LoaderOptions>()
    let ownOptions = this.session.transpiler.setup.ownOptions
    for (const [index, loader] of context.loaders.entries()) {
      if (!isBabelLoader(loader.path)) continue
      const use = { loader: loader.path, options: loader.options as LoaderOptions }
      if (plan.dropped.some(other => isSameUse(use, other))) {
        replaced.set(index, IGNORE_ALL)
        continue
      }
      const isGiven = given.some(other => isSameUse(use, other))
      const options = await this.optionsFor(context, loader, isGiven, ownOptions)
      if (options) replaced.set(index, options)
      ownOptions = undefined
    }
    if (!replaced.size) return false
    this.pending.set(keyOf(context), replaced)
    this.apply(context)

    return true
  }

  /**
   * Puts the new options into this module's loader context. Rspack creates a second context for the normal phase.
   * babel-loader 8 reads its options from `loaders`. Later versions call `getOptions`, which in webpack does not look
   * there (lib/NormalModule.js, 5.76 to 5.114).
   */
  apply(context: Context): void {
    const replaced = this.pending.size ? this.pending.get(keyOf(context)) : undefined
    if (!replaced) return
    if (typeof context.getOptions !== 'function')
      throw hostChanged('the bundler', "a loader's context has no getOptions")
    for (const [index, options] of replaced) context.loaders[index].options = options
    runInMainThread(context.loaders)
    const getOptions = context.getOptions.bind(context) as (...schema: unknown[]) => unknown
    context.getOptions = (...schema: unknown[]) => replaced.get(context.loaderIndex) ?? getOptions(...schema)
  }

  finish(context: Context): void {
    this.pending.delete(keyOf(context))
  }

  /** The options to give to babel-loader, or undefined if it finds the right config by itself. */
  private async optionsFor(
    context: Context,
    loader: Loader,
    isGiven: boolean,
    ownOptions: TransformOptions | undefined,
  ): Promise<LoaderOptions | undefined> {
    const { transpiler, engine } = this.session
    const file = toPath(context.resourcePath)
    const written = Object.entries(parseOptions(loader.options))
    const loaderOnly = Object.fromEntries(written.filter(([name]) => LOADER_ONLY.includes(name)))
    const forBabel: TransformOptions = Object.fromEntries(written.filter(([name]) => !LOADER_ONLY.includes(name)))
    const caller = { name: 'babel-loader', target: context.target, ...forBabel.caller }
    const options = { ...merge(forBabel, ownOptions), caller }

    const babel = babelFrom(loader.path)
    const { handOver: config } = await planConfig(transpiler, file, {
      host: { babel, options },
      isAdded: isGiven,
      takesOwnOptions: ownOptions !== undefined,
    })
    if (!config) return undefined
    const { path } = engine.importer(file)
    return {
      ...loaderOnly,
      // Helpers must be added in the file's own module system.
      sourceType: isDeclaredModule(path, engine) ? 'module' : 'unambiguous',
      ...config.options,
      plugins: [...config.options.plugins!, helpersFromApp(path, engine)],
    }
  }
}

const keyOf = (context: Context): string => context._module?.identifier() ?? context.resource

function merge(base: TransformOptions, over: TransformOptions | undefined): TransformOptions {
  if (!over) return base
  const both = (name: 'plugins' | 'presets'): TransformOptions['plugins'] => [
    ...(base[name] ?? []),
    ...(over[name] ?? []),
  ]
  return { ...base, ...over, plugins: both('plugins'), presets: both('presets') }
}
