import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { AppConfig } from './app-config.ts'
import type { Source } from './compile.ts'
import type { Job, Output } from './job.ts'
import type { LoadedOptions } from './plugins.ts'
import type { BabelCore } from './toolchain.ts'
import { isDebugging } from '../common/debug.ts'
import { isStackOverflow, NAME, unlessBroken } from '../common/errors.ts'
import { memo } from '../common/memo.ts'
import { dirname, toNative, withSlash } from '../common/paths.ts'
import { isTypeScript } from '../common/scripts.ts'
import { spelledForApp } from '../host/spelling.ts'
import { loadAppConfig } from './app-config.ts'
import { compile, jsxPluginFor, presetsFor } from './compile.ts'
import { Freshness } from './freshness.ts'
import { targetsRunningNode } from './jest-config.ts'
import { isUnparsable, unparsedSyntax } from './job.ts'
import { findPlugin, loadOptions } from './plugins.ts'
import { transpileOptions } from './selection.ts'
import { NOT_APPLIED, Setup } from './setup.ts'
import { mayHoldJsx, parsesAsJavaScript } from './syntax.ts'

/** The app's config for one file, or why it is not applied. */
type Choice = { loaded: LoadedOptions } | { loaded?: undefined; reason: string }

/** The transpile stage: Babel for sources outside the root. */
export class Transpiler {
  readonly freshness: Freshness
  /** Whether debug logging is on. Hosts then skip no call, so that each outside file is logged. */
  readonly isDebugging = isDebugging()
  private setups = new WeakMap<object, Setup>()

  private narrowedFolders: Path[] | undefined
  private readonly results = new Map<string, { code: string; stamp: string; output: Output }>()

  constructor(
    readonly engine: Engine,
    private readonly warn: (message: string) => void,
  ) {
    this.freshness = new Freshness(engine, warn)
  }

  get setup(): Setup {
    return memo(this.setups, this.engine.generation, () => new Setup(this.engine, this.appFolders))
  }

  /**
   * Limits the app to these folders, for a host whose app is less than the root. All other sources then count as
   * outside.
   */
  narrowApp(folders: Path[]): void {
    this.narrowedFolders = folders.map(folder => this.engine.disk.real(folder))
    this.setups = new WeakMap()
  }

  takes(path: Path): boolean {
    const { disk } = this.engine

    // This avoids listing an installed package's folder.
    const isInstalled = this.engine.isInstalled(path) && this.engine.isInstalled(disk.real(dirname(path)))
    if (isInstalled && transpileOptions(this.engine)?.include === undefined) return false
    return this.setup.takes(disk.realFile(path))
  }

  /**
   * The facts that hosts build their hook filters from, once, at the start. While a config is broken, nothing is ruled out.
   * If `skippedFolders` is given, the stage takes no file in them or in `node_modules`. Each ends with a slash.
   */
  filterHints(preservesSymlinks: boolean): { isOn: boolean; appliesConfig: boolean; skippedFolders?: Path[] } {
    const known = unlessBroken(() => {
      const options = transpileOptions(this.engine)
      const mayTakeAnywhere = options !== undefined && (preservesSymlinks || options.include !== undefined)
      return {
        isOn: options !== undefined,
        appliesConfig: this.setup.notApplied === undefined,
        skippedFolders: mayTakeAnywhere
          ? undefined
          : this.appFolders.map(folder => withSlash(spelledForApp(this.engine, folder))),
      }
    })
    return known ?? { isOn: true, appliesConfig: true }
  }

  outdatedFiles(): Path[] {
    return this.freshness.outdatedFiles()
  }

  log(file: Path, action: string, reason: string): void {
    if (this.isDebugging) console.error(`[${NAME}] transpile ${toNative(file)}: ${action}, since ${reason}`)
  }

  /**
   * Applies the app's config to the host's result. If there is no config to apply, it strips what the host cannot
   * parse.
   */
  compile(job: Job): Promise<Output | undefined> {
    const { notApplied } = this.setup
    if (notApplied) return this.withoutConfig(job, NOT_APPLIED[notApplied])
    return this.cached('compile', job, async () => {
      const choice = await this.choose(job.file)
      if (!choice.loaded) return this.withoutConfig(job, choice.reason)
      this.log(job.file, "compiled with the app's Babel config", 'the bundler runs no Babel on it')
      return this.run(job, choice.loaded)
    })
  }

  /** Applies the config before the host's compiler, but only if it must see the file first. */
  async compileAhead(job: Job): Promise<Output | undefined> {
    const { code, file } = job
    const mayNeedJsx = !job.hostOwnsJsx && mayHoldJsx(code, file)
    if (this.setup.notApplied || (!mayNeedJsx && isTypeScript(file))) return undefined
    return this.cached('ahead', job, async () => {
      const { loaded } = await this.choose(file)
      if (!loaded) return undefined
      const compilesJsx = mayNeedJsx && jsxPluginFor(job, loaded, this.sourceOf(file)) !== undefined
      const readsMore = !isTypeScript(file) && findPlugin(loaded.plugins, 'babelOnly') && !parsesAsJavaScript(code)
      if (!compilesJsx && !readsMore) return undefined
      const reason = compilesJsx ? 'that transforms JSX and the bundler has no JSX set-up' : 'that reads more syntax'
      this.log(file, "compiled with the app's Babel config ahead of the bundler", reason)
      return this.run(job, loaded)
    })
  }

  /** Applies the app's config, even if it is Jest's, in place of a host's own Babel run. */
  compileInPlaceOfHost(job: Job): Promise<Output | undefined> {
    return this.cached('in place', job, async () => {
      const config = await this.appConfig(job.file)
      return config && this.run(job, await loadOptions(this.setup.toolchain.babel(), config.options))
    })
  }

  /**
   * Strips what the host cannot parse, and leaves all other code alone. `reason` says why no more is done, and is
   * logged.
   */
  async strip(job: Job, reason?: string): Promise<Output | undefined> {
    const { file } = job
    const { toolchain, babelOptions } = this.setup
    const unparsed = unparsedSyntax(job)
    const presets = presetsFor(unparsed)
    // TypeScript can parse as JavaScript and still mean something else, as `f<T>(x)` or the import of a type does.
    const isUncompiled = job.types === 'written' && isTypeScript(file) && !job.hostParses.types
    const mayMislead = isUncompiled && ['@babel/core', '@babel/preset-typescript'].every(name => toolchain.find(name))
    if (!presets.length && !mayMislead) {
      if (reason) this.log(file, 'left alone', reason)
      return undefined
    }
    this.log(file, 'stripped of types and JSX', 'the bundler cannot parse it')
    return this.cached('strip', job, async () => {
      const { path } = this.sourceOf(file)
      toolchain.assertInstalled(['@babel/core', ...presets], path, 'has syntax that the bundler cannot parse')
      const filename = toNative(path)
      const options = { cwd: babelOptions.cwd, filename, babelrc: false, configFile: false, plugins: [] }
      return this.run(unparsed.types ? { ...job, types: 'written' } : job, options)
    })
  }

  /**
   * The app's config for one file, or undefined if it ignores the file. A host that runs Babel passes its own copy and
   * options.
   */
  async appConfig(
    file: Path,
    host?: { babel: BabelCore; options: Babel.TransformOptions },
  ): Promise<AppConfig | undefined> {
    const { toolchain, babelOptions } = this.setup
    const { path, engine } = this.sourceOf(file)
    this.freshness.stamp(file)
    if (!host) toolchain.assertInstalled(['@babel/core'], path, "is to be compiled with the app's Babel config")
    const { babel, options } = host ?? { babel: toolchain.babel(), options: babelOptions }
    this.freshness.reloadEdited(babel)
    const config = await loadAppConfig(babel, path, engine, options)
    this.freshness.noteLoaded(config ? [...config.configFiles, ...config.localFiles] : [])
    this.freshness.stamp(file)
    return config
  }

  private async withoutConfig(job: Job, reason: string): Promise<Output | undefined> {
    if (reason !== NOT_APPLIED.jests || !isUnparsable(job)) return this.strip(job, reason)
    this.log(job.file, "compiled with Jest's Babel config", 'the bundler cannot parse it')
    return (await this.compileInPlaceOfHost(job)) ?? this.strip(job)
  }

  /** Loads the config for each file anew, since a preset may have `overrides` that no config file shows. */
  private async choose(file: Path): Promise<Choice> {
    const { toolchain, mayBeJests } = this.setup
    const config = await this.appConfig(file)
    if (!config) return { reason: "the app's Babel config ignores it" }
    if (mayBeJests && targetsRunningNode(config.options)) return { reason: NOT_APPLIED.jests }
    const loaded = await loadOptions(toolchain.babel(), config.options)
    return loaded.plugins.length ? { loaded } : { reason: "the app's Babel config has no plugin for this build" }
  }

  private async run(job: Job, loaded: LoadedOptions): Promise<Output> {
    const { files, ...output } = await compile(job, loaded, this.sourceOf(job.file))
    this.freshness.noteLoaded(files)
    return output
  }

  private async cached(
    step: string,
    job: Job,
    produce: () => Promise<Output | undefined>,
  ): Promise<Output | undefined> {
    const { code, file, hostParses } = job
    const key = [step, file, hostParses.types, hostParses.jsx, job.hostOwnsJsx].join('\0')
    const stamp = this.freshness.stamp(file)
    const known = this.results.get(key)
    if (known?.code === code && known.stamp === stamp) return known.output
    const output = await produce().catch((error: unknown) => {
      if (!isStackOverflow(error)) throw error
      this.warn(`${toNative(file)}: This file is left to the bundler, because its code nests too deeply for Babel.`)
      return undefined
    })
    // The stamp is taken again, since only Babel knows which other files its config loaded.
    const finalStamp = this.freshness.stamp(file)
    if (output) this.results.set(key, { code, stamp: finalStamp, output })
    return output
  }

  private sourceOf(file: Path): Source {
    const { path, scope } = this.engine.importer(file)
    return {
      path,
      config: scope.owner?.config ?? this.engine.configs.ofApp(),
      engine: this.engine,
      toolchain: this.setup.toolchain,
    }
  }

  private get appFolders(): Path[] {
    return this.narrowedFolders ?? [this.engine.root]
  }
}
