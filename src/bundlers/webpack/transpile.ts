// The transpile stage as a `post` loader: it pitches before all of the user's loaders, and runs after them.
import type { TransformOptions } from '@babel/core'
import type { Compiler, LoaderContext } from 'webpack'
import type { Output } from '../../transpile/transpiler.ts'
import type { Session } from '../shared/session.ts'
import type { BabelLoaderOptions } from './babel-rule.ts'
import type { Stage } from './loader-stage.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { standInFor } from '../../transpile/app-config.ts'
import { sourceTypeOf } from '../../transpile/compile.ts'
import { babelOptionsFor, isBabelLoader } from './babel-rule.ts'

type Context = LoaderContext<{ stage: Stage }>

const LOADER_ONLY = ['cacheDirectory', 'cacheIdentifier', 'cacheCompression', 'customize', 'metadataSubscribers']

export function addTranspileRule(compiler: Compiler, session: Session): void {
  const root = session.untranspiledRoot()
  const stage = new LoaderStage(compiler, session)
  const loader = process
    .getBuiltinModule('node:module')
    .createRequire(import.meta.url)
    .resolve('#internal/transpile-loader')
  compiler.options.module.rules.push({
    test: /\.[cm]?[jt]sx?$/,
    // Rspack tests these two without calling into JavaScript.
    ...(root ? { exclude: [root, /[/\\]node_modules[/\\]/] } : { include: (file: string) => stage.mayTake(file) }),
    dependency: { not: ['url'] },
    enforce: 'post',
    // Part of each module's identity, so that a cache keeps Babel's environments apart.
    use: [
      {
        loader,
        ident: `aliases-${process.env.BABEL_ENV ?? process.env.NODE_ENV ?? ''}`.replace(/\W/g, '-'),
        options: { stage },
      },
    ],
  })
  compiler.hooks.compilation.tap(NAME, compilation =>
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, context =>
      stage.intercept(context as Context),
    ),
  )
}

/** Its fields are private to the language, so that hosts which hash or copy a loader's options see none. */
class LoaderStage implements Stage {
  readonly #compiler: Compiler
  readonly #session: Session
  readonly #handedOver = new Map<string, BabelLoaderOptions>()

  constructor(compiler: Compiler, session: Session) {
    this.#compiler = compiler
    this.#session = session
  }

  mayTake(file: string): boolean {
    try {
      return file !== '' && this.#session.transpiler.takes(file)
    } catch {
      // The loader can report a broken config, which a rule's condition cannot.
      return true
    }
  }

  /** Where the user's own babel-loader reaches the file, that loader is given the app's config and does the work. */
  async pitch(context: Context, data: { isDelegated?: boolean }): Promise<void> {
    if (!this.#takes(context)) return
    const theirs = context.loaders.find(loader => isBabelLoader(loader.path))
    if (!theirs) return
    const thread = context.loaders.find(loader => /[/\\]thread-loader[/\\]/.test(loader.path))
    if (thread) {
      // A loaded config cannot be sent to another thread.
      for (const loader of [thread, theirs]) loader.pitchExecuted = loader.normalExecuted = true
      return
    }
    const written = (
      typeof theirs.options === 'string' ? JSON.parse(theirs.options) : (theirs.options ?? {})
    ) as BabelLoaderOptions
    const config = await this.#watched(context, () =>
      this.#session.transpiler.appConfig(context.resourcePath, this.#forBabel(context, written)),
    )
    data.isDelegated = true
    this.#handedOver.delete(context.request)
    if (!config) return
    const sourceType = sourceTypeOf(
      process.getBuiltinModule('node:fs').readFileSync(context.resourcePath, 'utf8'),
      context.resourcePath,
    )
    this.#handedOver.set(context.request, {
      ...Object.fromEntries(Object.entries(written).filter(([name]) => LOADER_ONLY.includes(name))),
      sourceType,
      ...config.options,
    })
  }

  /** Lets babel-loader find the options that `pitch` left for it. */
  intercept(context: Context): void {
    const getOptions = context.getOptions as (...schema: unknown[]) => unknown
    context.getOptions = ((...schema: unknown[]) => {
      const options =
        this.#handedOver.size && isBabelLoader(context.loaders[context.loaderIndex].path)
          ? this.#handedOver.get(context.request)
          : undefined
      return options ?? getOptions.apply(context, schema)
    }) as Context['getOptions']
  }

  async run(context: Context, code: string, inputMap: object | undefined): Promise<Output | undefined> {
    this.#handedOver.delete(context.request)
    if (!this.#takes(context)) return undefined
    const { transpiler, engine } = this.#session
    const file = context.resourcePath
    // webpack's own TypeScript support needs a Node that strips types, and takes only part of the language.
    const input = { code, file, inputMap, hostParses: { types: false, jsx: false } }
    const rule = babelOptionsFor(
      this.#compiler.options.module.rules,
      engine.disk.native(standInFor(engine.disk.inner(file), engine.project)),
    )
    const isDelegated = (context.data as { isDelegated?: boolean } | undefined)?.isDelegated
    return this.#watched(context, async () => {
      const isConfigured =
        !isDelegated &&
        (transpiler.isConfigured ||
          rule?.presets ||
          rule?.plugins ||
          rule?.configFile ||
          rule?.extends ||
          rule?.rootMode)
      const compiled = isConfigured
        ? await transpiler.withAppConfig({ ...input, hostOptions: this.#forBabel(context, rule ?? {}) })
        : undefined
      return compiled ?? transpiler.strip(input, context.loaders.length === 1)
    })
  }

  #takes(context: Context): boolean {
    return (
      (context._module?.type ?? 'javascript').startsWith('javascript') &&
      this.#session.transpiler.takes(context.resourcePath)
    )
  }

  #forBabel(context: Context, options: BabelLoaderOptions): TransformOptions {
    const caller = { name: 'babel-loader', target: context.target, ...(options.caller as object) }
    return { ...Object.fromEntries(Object.entries(options).filter(([name]) => !LOADER_ONLY.includes(name))), caller }
  }

  /** Declares the configs even when the action fails, so that mending one rebuilds the file. */
  async #watched<Result>(context: Context, action: () => Promise<Result>): Promise<Result> {
    const { transpiler, engine } = this.#session
    try {
      return await action()
    } finally {
      const paths = [...transpiler.configPaths, ...engine.configsFor(context.resourcePath).map(([path]) => path)]
      for (const path of paths)
        context[engine.disk.config(path) === undefined ? 'addMissingDependency' : 'addDependency'](
          engine.disk.native(path),
        )
      if (transpiler.usesStaleConfig) context.cacheable(false)
    }
  }
}
