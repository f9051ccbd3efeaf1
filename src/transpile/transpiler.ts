import type * as Babel from '@babel/core'
import type { Engine } from '../core/engine.ts'
import type { Project } from '../core/project.ts'
import type { AppConfig } from './app-config.ts'
import type { Compiled, Job } from './compile.ts'
import type { Syntax } from './syntax.ts'
import { memo } from '../core/memo.ts'
import { dirname } from '../core/paths.ts'
import { isTypeScript } from '../core/scripts.ts'
import { appFolder, configCandidates, hasConfigFile, loadAppConfig } from './app-config.ts'
import { compile } from './compile.ts'
import { helpersFromApp } from './from-app.ts'
import { createSelection, transpileOptions } from './selection.ts'
import { syntaxOf } from './syntax.ts'
import { Toolchain } from './toolchain.ts'

export interface Input {
  code: string
  /** Native path. */
  file: string
  hostParses: Syntax
  inputMap?: object
  /** Babel options that the host's own rule gives the app's files. */
  hostOptions?: Babel.TransformOptions
}

export type Output = Omit<Compiled, 'files'>

/** The transpile stage: Babel for sources outside the root. */
export class Transpiler {
  /** An edited config could not be loaded again, so results must not outlive the process. */
  usesStaleConfig = false
  private readonly stages = new WeakMap<Project, { takes: (path: string) => boolean; toolchain: Toolchain }>()
  private readonly results = new Map<string, { input: string; stamp: string; output: Output }>()
  /** The stamp that each file was last handled under. */
  private readonly stamps = new Map<string, string>()
  /** Configs and local plugins that Babel reported. */
  private readonly loadedFiles = new Set<string>()

  constructor(
    private readonly engine: Engine,
    private readonly warn: (message: string) => void,
  ) {}

  takes(file: string): boolean {
    const { disk, project } = this.engine
    const path = disk.inner(file)
    // An installed package's folder is not listed just to learn this.
    const isInstalled = project.isInstalled(path) && project.isInstalled(disk.real(dirname(path)))
    return (!isInstalled || transpileOptions(project)?.include !== undefined) && this.stage.takes(disk.realFile(path))
  }

  /** Whether the app has a Babel config, in a file or in our options. */
  get isConfigured(): boolean {
    const { project } = this.engine
    return hasConfigFile(project) || transpileOptions(project)?.babel !== undefined
  }

  /** Paths, in the core's spelling, that a compiled file depends on, whether they exist or not. */
  get configPaths(): string[] {
    const { configs, others } = configCandidates(this.engine.project)
    return [...new Set([...configs, ...others, ...this.loadedFiles])]
  }

  /** Files that were handled under a config that has changed since. */
  outdatedFiles(): string[] {
    return [...this.stamps]
      .filter(([file, stamp]) => {
        try {
          return this.stamp(file) !== stamp
        } catch {
          return true
        }
      })
      .map(([file]) => file)
  }

  /** The app's config for one file, or `undefined` if that config ignores it. */
  async appConfig(file: string, hostOptions: Babel.TransformOptions = {}): Promise<AppConfig | undefined> {
    const { project, disk } = this.engine
    const { toolchain } = this.stage
    const path = this.realPath(file)
    this.stamps.set(file, this.stamp(file))
    toolchain.demand(['@babel/core'], path, "is to be compiled with the app's Babel config")
    const stale = toolchain.reload(this.configPaths)
    if (stale.length && !this.usesStaleConfig)
      this.warn(`${disk.native(stale[0])}: Babel cannot load this file a second time. Restart to apply the edit.`)
    this.usesStaleConfig = stale.length > 0
    const own = (transpileOptions(project)?.babel ?? {}) as Babel.TransformOptions
    const both = (name: 'plugins' | 'presets'): Babel.PluginItem[] => [
      ...(hostOptions[name] ?? []),
      ...(own[name] ?? []),
    ]
    const config = await loadAppConfig(toolchain.babel(), path, project, {
      ...hostOptions,
      ...own,
      plugins: both('plugins'),
      presets: both('presets'),
    })
    this.noteLoaded(config?.files ?? [])
    return (
      config && {
        ...config,
        options: { ...config.options, plugins: [...config.options.plugins!, helpersFromApp(path, project)] },
      }
    )
  }

  /** Compiles with the app's config. */
  withAppConfig(input: Input): Promise<Output | undefined> {
    return this.cached('config', input, async job =>
      this.run(job, (await this.appConfig(input.file, input.hostOptions))?.options),
    )
  }

  /** Strips what the host cannot parse, and leaves all other code alone. `isRaw` says that no other tool has touched it. */
  strip(input: Input, isRaw: boolean): Promise<Output | undefined> {
    const { project, disk } = this.engine
    const { toolchain } = this.stage
    return this.cached('strip', input, async job => {
      const { hostParses, path } = job
      if (hostParses.jsx && (hostParses.types || !isTypeScript(path))) return undefined
      const syntax = syntaxOf(job.code, path)
      const presets = [
        ...(syntax.types && !hostParses.types ? ['@babel/preset-typescript'] : []),
        ...(syntax.jsx && !hostParses.jsx ? ['@babel/preset-react'] : []),
      ]
      // TypeScript can parse as JavaScript and still mean something else, as `f<T>(x)` or the import of a type does.
      const mayMislead =
        isRaw &&
        isTypeScript(path) &&
        !hostParses.types &&
        toolchain.find('@babel/core') &&
        toolchain.find('@babel/preset-typescript')
      if (!presets.length && !mayMislead) return undefined
      toolchain.demand(['@babel/core', ...presets], path, 'holds syntax that the bundler cannot parse')
      return this.run(job, {
        cwd: disk.native(appFolder(project)),
        filename: disk.native(path),
        babelrc: false,
        configFile: false,
        plugins: [helpersFromApp(path, project)],
      })
    })
  }

  /** What Babel prints for the code when no plugin runs. */
  async reprint(code: string): Promise<string | undefined> {
    const { toolchain } = this.stage
    return (
      toolchain.find('@babel/core') &&
      ((
        await toolchain
          .babel()
          .transformAsync(code, { babelrc: false, configFile: false, browserslistConfigFile: false })
          .catch(() => null)
      )?.code ??
        undefined)
    )
  }

  private async run(job: Job, options: Babel.TransformOptions | undefined): Promise<Output | undefined> {
    if (!options) return undefined
    const { files, ...output } = await compile(job, options, this.stage.toolchain)
    this.noteLoaded(files)
    return output
  }

  private async cached(
    step: string,
    { code, file, hostParses, inputMap, hostOptions }: Input,
    produce: (job: Job) => Promise<Output | undefined>,
  ): Promise<Output | undefined> {
    const key = `${step}\0${file}\0${hostParses.types}${hostParses.jsx}${JSON.stringify(hostOptions?.caller)}`
    const stamp = this.stamp(file)
    this.stamps.set(file, stamp)
    const known = this.results.get(key)
    if (known?.input === code && known.stamp === stamp) return known.output
    const { path, scope } = this.engine.importer(file)
    const output = await produce({
      code,
      path,
      config: scope.owner?.config ?? this.engine.project.appConfig(),
      hostParses,
      inputMap,
    })
    // Taken again, since only Babel knows which further files its config pulled in.
    this.stamps.set(file, this.stamp(file))
    if (output) this.results.set(key, { input: code, stamp: this.stamps.get(file)!, output })
    return output
  }

  private noteLoaded(loaded: string[]): void {
    const paths = loaded.map(name => this.engine.disk.inner(name)).filter(path => !this.loadedFiles.has(path))
    for (const path of paths) this.loadedFiles.add(path)
    this.stage.toolchain.reload(paths)
  }

  /** Changes when anything does that steers this file's output. */
  private stamp(file: string): string {
    const { disk } = this.engine
    const options = [...(this.engine.importer(file).scope.owner?.config.layers.compilerOptions ?? [])].filter(
      ([name]) => /jsx|Decorators|verbatim|preserveValue/.test(name),
    )
    const texts = this.configPaths.map(path => disk.config(path)).filter(text => text !== undefined)
    const steering = JSON.stringify([
      process.env.BABEL_ENV,
      process.env.NODE_ENV,
      options.map(([name, { value }]) => [name, value]),
      texts,
    ])
    return process.getBuiltinModule('node:crypto').hash('sha1', steering)
  }

  private realPath(file: string): string {
    return this.engine.disk.realFile(this.engine.disk.inner(file))
  }

  private get stage(): { takes: (path: string) => boolean; toolchain: Toolchain } {
    const { project } = this.engine
    return memo(this.stages, project, () => ({ takes: createSelection(project), toolchain: new Toolchain(project) }))
  }
}
