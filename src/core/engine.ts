import type { Warning } from '../common/errors.ts'
import type { Files, Packages } from '../common/files.ts'
import type { NativePath, Path } from '../common/paths.ts'
import type { Outputs } from '../output/outputs.ts'
import type { Step } from './decide.ts'
import type { Change } from './disk/changes.ts'
import type { System } from './disk/system.ts'
import type { Options } from './options/options.ts'
import type { Host } from './project.ts'
import type { Importer, PlacedImporter } from './scopes.ts'
import type { Config } from './tsconfig/config.ts'
import type { Configs } from './tsconfig/configs.ts'
import type { Answer, LookupType, Match, MissAnswer, PathTarget, Rule } from './types.ts'
import { isDebugging } from '../common/debug.ts'
import { formatWarning, NAME } from '../common/errors.ts'
import { addNew } from '../common/memo.ts'
import { dirname, isAbsolute, showFrom, withForwardSlashes, withoutSlash } from '../common/paths.ts'
import { cachedAnswer } from './answers.ts'
import { allMatches, decide } from './decide.ts'
import { logDecision } from './diagnostics/log.ts'
import { findForgottenStar, starWarning } from './diagnostics/stars.ts'
import { Changes, greatest } from './disk/changes.ts'
import { Disk } from './disk/disk.ts'
import { mattersTo } from './disk/relevance.ts'
import { nodeSystem } from './disk/system.ts'
import { validateOptions } from './options/validate.ts'
import { Probe } from './probe.ts'
import { Project } from './project.ts'
import { Scopes } from './scopes.ts'
import { Lookup } from './sources/source.ts'

export interface EngineHost extends Host {
  /** Called once per warning. Default: the console. */
  warn?: (warning: Warning) => void
  system?: System
}

export interface Trace {
  answer: Answer | undefined
  importer: Importer
  steps: Step[]
}

export const IMPORT: readonly string[] = ['import']
export const REQUIRE: readonly string[] = ['require']

/** What the engine has looked at so far. A host must watch these for the answers to stay true. */
export interface Consulted {
  /** With the text of each config, or `undefined` for one that does not exist. */
  configs: ReadonlyMap<Path, string | undefined>
  unreadableConfigs: ReadonlySet<Path>
  folders: ReadonlyMap<Path, unknown>
}

/** Options of `complete`, for a search that differs from an ordinary import of a script. */
export interface CompleteOptions {
  /** Extensions to use instead of the project's. */
  extensions?: readonly string[]
  /** The `moduleSuffixes` of a config. */
  suffixes?: readonly string[]
  /** A list to which each tried path is added. */
  tried?: Path[]
}

/**
 * The matcher, and the one interface to the core. It is synchronous, and knows no host. Configs are read at first use,
 * and a broken one throws an `AliasError`.
 */
export class Engine {
  readonly disk: Files
  readonly consulted: Consulted
  /** The host's root as it was typed, with no link followed. Only `written` keeps a small drive letter. */
  readonly hostRoot: { path: Path; written: NativePath }
  private readonly cache: Disk
  private readonly changes: Changes
  private readonly givenOptions: Options
  private readonly warned = new Set<string>()
  private readonly debugging = isDebugging()
  private currentProject: Project | undefined
  private currentScopes: Scopes | undefined
  /** Hosts ask about all of one file's imports in a row. */
  private lastId: { id: NativePath; parts: readonly [Path, string] } | undefined

  constructor(
    options: Options = {},
    private readonly host: EngineHost = {},
  ) {
    this.givenOptions = validateOptions(options)
    this.disk = this.cache = new Disk(host.system ?? nodeSystem)
    this.changes = new Changes(this.cache)
    const { configs, unreadable, listings } = this.cache
    this.consulted = { configs, unreadableConfigs: unreadable, folders: listings }
    const { root = '.' } = host
    const written = isAbsolute(withForwardSlashes(root)) ? root : this.cache.system.cwd()
    this.hostRoot = { path: this.cache.toPath(root), written }
  }

  get root(): Path {
    return this.project.settings.root
  }

  /** The options from code, merged over those in package.json. */
  get options(): Options {
    return this.project.settings.options
  }

  /** The extensions that complete a target, in order. */
  get extensions(): readonly string[] {
    return this.project.probe.extensions
  }

  /** The rules of the options `alias` and `importMap`. */
  get optionRules(): Record<'alias' | 'importMap', Rule[]> {
    const { alias, importMap } = this.project
    return { alias: alias.rules, importMap: importMap?.rules ?? [] }
  }

  get configs(): Configs {
    return this.project.configs
  }

  get packages(): Packages {
    return this.project.packages
  }

  get outputs(): Pick<Outputs<Config>, 'emitted' | 'sources'> {
    return this.project.outputs
  }

  /**
   * An object that is replaced after each edit to a config. Use it as the key of a `WeakMap` that caches what configs
   * decide.
   */
  get generation(): object {
    return this.project
  }

  /** The folder that the relative paths in an option start from. */
  baseOf(option: keyof Options): Path {
    return this.project.settings.baseOf(option)
  }

  /** Whether a path is inside `node_modules`. One that contains the app itself does not count. */
  isInstalled(path: Path): boolean {
    return this.project.isInstalled(path)
  }

  /** Converts a host's module id, such as `C:\app\a.vue?type=style`. */
  splitId(id: NativePath): readonly [path: Path, query: string] {
    if (id === this.lastId?.id) return this.lastId.parts
    const [path, query] = this.cache.splitQuery(id)
    const parts = [this.cache.toPath(path), query] as const
    // An id with a `?` is not cached, since the disk decides where its query starts.
    if (!id.includes('?')) this.lastId = { id, parts }
    return parts
  }

  /**
   * Describes an importer: the config that owns it, and all else that its answers depend on. The file need not exist.
   */
  importer(path: Path): Importer {
    return this.place(path)
  }

  /** Whether a rule could match a relative import in the files of this config. */
  movesRelativeImports(config: Config | undefined): boolean {
    const { alias, importMap } = this.project
    return Boolean(alias.hasExpressions || importMap?.mapsUrls || config?.affectsRelativeImports)
  }

  /** The file that a path stands for, once an extension or an index is added. Links are not followed. */
  complete(target: Omit<PathTarget, 'kind'>, { extensions, suffixes, tried }: CompleteOptions = {}): Path | undefined {
    const probe = extensions ? new Probe(this.cache, this.packages, extensions) : this.project.probe
    return this.cache.trace(tried, () => probe.locate(target, suffixes)?.found)
  }

  /** Answers an import. `conditions` are the host's, with `import` or `require` among them. */
  resolve(
    specifier: string,
    importerPath: Path,
    conditions: readonly string[] = IMPORT,
    requestType?: LookupType,
  ): Answer | undefined {
    const importer = this.place(importerPath)
    const { answers } = importer.scope
    const knownNames = answers.size
    const answer = requestType
      ? decide(new Lookup(specifier, importer, this.project, conditions, requestType))
      : cachedAnswer(this.project, specifier, importer, conditions)
    const isNewName = answers.size > knownNames
    const cure = isNewName && findForgottenStar(this, specifier, importerPath, answer)
    if (cure) this.warn(starWarning(cure))
    if (this.debugging) logDecision(specifier, showFrom(this.root, importerPath), answer)
    return answer
  }

  /** Like `resolve`, with each rule that matched and each path that was tried. */
  trace(
    specifier: string,
    importerPath: Path,
    conditions: readonly string[] = IMPORT,
    requestType?: LookupType,
  ): Trace {
    const importer = this.place(importerPath)
    const steps: Step[] = []
    const answer = decide(new Lookup(specifier, importer, this.project, conditions, requestType), steps)
    return { answer, importer, steps }
  }

  /** Every rule that matches, without looking for files. It is for tools that take a static table. */
  matches(specifier: string, importerPath: Path, conditions: readonly string[] = IMPORT): Match[] {
    return allMatches(new Lookup(specifier, this.importer(importerPath), this.project, conditions))
  }

  /** Tells the engine that a file or folder may have changed. Without a path, anything may have changed. */
  invalidate(path?: Path): Change {
    if (path === undefined) {
      this.cache.clear()
      return this.apply('config')
    }
    return this.apply(this.changes.reported(path))
  }

  /** Checks everything that is cached against the disk. */
  refresh(): Change {
    return this.apply(this.changes.below())
  }

  /** The config files that could matter to one importer, with `undefined` for those that do not exist. */
  configsFor(importerPath: Path): [path: Path, text: string | undefined][] {
    const importer = this.disk.real(importerPath)
    return [...this.cache.configs].filter(([path, text]) => mattersTo(importer, path, text !== undefined))
  }

  /** Checks the configs of one importer against the disk. It is for a long-lived process with no watcher. */
  refreshConfigs(importerPath: Path): Change {
    const paths = this.configsFor(importerPath).map(([path]) => path)
    return this.apply(this.changes.inConfigs(paths) ? 'config' : 'none')
  }

  /** Whether the config that owns a file is the app's own. */
  hasConfigOfApp(file: Path): boolean {
    return this.importer(file).scope.owner?.config === this.configs.ofApp()
  }

  /** Like `resolve`, but first checks each path that the answer depends on. */
  resolveFresh(
    specifier: string,
    importerPath: Path,
    conditions: readonly string[] = IMPORT,
    requestType?: LookupType,
  ): Answer | undefined {
    const checked = new Set<Path>()
    let change: Change
    do {
      const tried = this.trace(specifier, importerPath, conditions, requestType).steps.flatMap(step => step.tried)
      const changes = addNew(checked, tried).map(path => this.changes.at(path))
      change = this.apply(greatest(changes))
    } while (change !== 'none')
    return this.resolve(specifier, importerPath, conditions, requestType)
  }

  /** Lists the folders of a miss again, since a build may have written the file meanwhile. */
  lookAgain({ targets }: MissAnswer): Change {
    const folders = targets.map(({ path }) => withoutSlash(path)).flatMap(path => [dirname(path), path])
    return this.apply(this.changes.inFolders(folders))
  }

  private get project(): Project {
    this.currentProject ??= new Project(this.cache, this.givenOptions, this.host, warning => this.warn(warning))
    return this.currentProject
  }

  private place(path: Path): PlacedImporter {
    this.currentScopes ??= new Scopes(this.project)
    return this.currentScopes.importer(path)
  }

  private apply(change: Change): Change {
    if (change !== 'none') this.currentScopes = undefined
    if (change === 'files') {
      this.currentProject?.outputs.clear()
      this.currentProject?.probe.clear()
    }
    if (change === 'config') {
      this.currentProject = undefined
      this.warned.clear()
    }
    return change
  }

  private warn(warning: Warning): void {
    const text = formatWarning(warning)
    if (this.warned.has(text)) return
    this.warned.add(text)
    if (this.host.warn) this.host.warn(warning)
    else console.warn(`[${NAME}] ${text}`)
  }
}
