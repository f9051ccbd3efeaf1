// Where babel-loader would not find the app's config for an outside file, it is handed that config and does the work.
import type { TransformOptions } from '@babel/core'
import type { LoaderContext } from 'webpack'
import type { Session } from '../shared/session.ts'
import type { Plan } from './babel-rule.ts'
import type { LoaderOptions } from './rules.ts'
import { foundByHost } from '../../transpile/app-config.ts'
import { isDeclaredModule } from '../../transpile/compile.ts'
import { helpersFromApp } from '../../transpile/from-app.ts'
import { babelFrom } from '../../transpile/toolchain.ts'
import { isBabelLoader, isSameUse, isThreadLoader } from './babel-rule.ts'
import { parseOptions } from './rules.ts'

type Context = LoaderContext<unknown>
type Loader = Context['loaders'][number]

const LOADER_ONLY = ['cacheDirectory', 'cacheIdentifier', 'cacheCompression', 'customize', 'metadataSubscribers']

/** babel-loader passes on a file that Babel ignores. */
const IGNORE_ALL = { only: [], babelrc: false, configFile: false }

export class BabelHandover {
  /** By a module's request, the new options of its loaders by their index. */
  private readonly pending = new Map<string, Map<number, LoaderOptions>>()

  constructor(private readonly session: Session) {}

  /** In the pitching phase. Gives whether any loader's options are replaced. */
  async prepare(context: Context, plan: Plan): Promise<boolean> {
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
    this.pending.set(context.request, replaced)
    this.apply(context)
    skipThreadLoader(context)
    return true
  }

  /**
   * Patches this module's loader context, which Rspack makes anew for the normal phase. babel-loader 8 reads its options
   * from `loaders`. Later ones call `getOptions`, which in webpack does not look there (lib/NormalModule.js, 5.76 to 5.114).
   */
  apply(context: Context): void {
    const replaced = this.pending.size ? this.pending.get(context.request) : undefined
    if (!replaced) return
    for (const [index, options] of replaced) context.loaders[index].options = options
    const getOptions = context.getOptions.bind(context) as (...schema: unknown[]) => unknown
    context.getOptions = (...schema: unknown[]) => replaced.get(context.loaderIndex) ?? getOptions(...schema)
  }

  finish(context: Context): void {
    this.pending.delete(context.request)
  }

  /** `undefined` where the loader finds the right config by itself. */
  private async optionsFor(
    context: Context,
    loader: Loader,
    isGiven: boolean,
    ownOptions: TransformOptions | undefined,
  ): Promise<LoaderOptions | undefined> {
    const { transpiler, engine } = this.session
    const { project } = engine
    const file = context.resourcePath
    const written = Object.entries(parseOptions(loader.options))
    const loaderOnly = Object.fromEntries(written.filter(([name]) => LOADER_ONLY.includes(name)))
    const forBabel: TransformOptions = Object.fromEntries(written.filter(([name]) => !LOADER_ONLY.includes(name)))
    const caller = { name: 'babel-loader', target: context.target, ...forBabel.caller }
    const options = { ...merge(forBabel, ownOptions), caller }

    const babel = babelFrom(loader.path)
    const config = await transpiler.appConfig(file, { babel, options })
    const found = await foundByHost(babel, file, project, options)
    const lacksNothing = found === 'app' && !isGiven && !config?.hasCoverage
    if (!config || (!ownOptions && (found === 'own' || lacksNothing))) return undefined
    const { path } = engine.importer(file)
    return {
      ...loaderOnly,
      // Helpers must be added in the file's own module system.
      sourceType: isDeclaredModule(path, project) ? 'module' : 'unambiguous',
      ...config.options,
      plugins: [...config.options.plugins!, helpersFromApp(path, project)],
    }
  }
}

function merge(base: TransformOptions, over: TransformOptions | undefined): TransformOptions {
  if (!over) return base
  const both = (name: 'plugins' | 'presets'): TransformOptions['plugins'] => [
    ...(base[name] ?? []),
    ...(over[name] ?? []),
  ]
  return { ...base, ...over, plugins: both('plugins'), presets: both('presets') }
}

/**
 * A loaded config cannot be sent to another thread. thread-loader works by pitching, and the runner passes over a
 * loader that has these marks (`iteratePitchingLoaders` in loader-runner 4, and Rspack's copy of it).
 */
function skipThreadLoader({ loaders }: Context): void {
  for (const loader of loaders.filter(({ path }) => isThreadLoader(path))) {
    loader.pitchExecuted = true
    loader.normalExecuted = true
  }
}
