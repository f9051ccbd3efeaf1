import type { Change } from './disk/changes.ts'
import type { Step } from './decide.ts'
import type { Warning } from './diagnostics/errors.ts'
import type { Options } from './options/options.ts'
import type { Host } from './project.ts'
import type { Importer } from './scopes.ts'
import type { System } from './disk/system.ts'
import type { Answer, LookupType, Match, MissAnswer } from './types.ts'
import { Changes, greatest } from './disk/changes.ts'
import { isDebugging, logDecision } from './diagnostics/debug.ts'
import { allMatches, decide } from './decide.ts'
import { Disk } from './disk/disk.ts'
import { formatWarning, NAME } from './diagnostics/errors.ts'
import { addNew, memo } from './memo.ts'
import { contains, dirname, withoutSlash } from './paths.ts'
import { Project } from './project.ts'
import { Scopes } from './scopes.ts'
import { Lookup } from './sources/source.ts'
import { nodeSystem } from './disk/system.ts'
import { validateOptions } from './options/validate.ts'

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

/** The matcher behind every entry point. It is synchronous, takes and gives native paths, and knows no host. */
export class Engine {
  readonly disk: Disk
  private readonly changes: Changes
  private readonly options: Options
  private readonly warned = new Set<string>()
  private readonly debugging = isDebugging()
  private currentProject: Project | undefined
  private currentScopes: Scopes | undefined

  constructor(
    options: Options = {},
    private readonly host: EngineHost = {},
  ) {
    this.options = validateOptions(options)
    this.disk = new Disk(host.system ?? nodeSystem)
    this.changes = new Changes(this.disk)
  }

  /** Read at first use, and again after a config edit. Throws while the options or the import map are broken. */
  get project(): Project {
    return (this.currentProject ??= new Project(this.disk, this.options, this.host, warning => this.warn(warning)))
  }

  get root(): string {
    return this.disk.native(this.project.settings.root)
  }

  /** The file need not exist, and may carry a query. */
  importer(path: string): Importer {
    this.currentScopes ??= new Scopes(this.project)
    return this.currentScopes.importer(path)
  }

  /** `conditions` are the host's, with `import` or `require` among them. */
  resolve(
    specifier: string,
    importerPath: string,
    conditions: readonly string[] = IMPORT,
    requestType?: LookupType,
  ): Answer | undefined {
    const importer = this.importer(importerPath)
    const answer = requestType
      ? decide(new Lookup(specifier, importer, this.project, conditions, requestType))
      : this.cachedAnswer(specifier, importer, conditions)
    if (this.debugging) logDecision(specifier, importerPath, answer)
    return answer
  }

  /** The same decision, with each rule that matched and each path tried. */
  trace(
    specifier: string,
    importerPath: string,
    conditions: readonly string[] = IMPORT,
    requestType?: LookupType,
  ): Trace {
    const importer = this.importer(importerPath)
    const steps: Step[] = []
    const answer = decide(new Lookup(specifier, importer, this.project, conditions, requestType), steps)
    return { answer, importer, steps }
  }

  /** Every rule that matches, unprobed: for tools that take a static table. */
  matches(specifier: string, importerPath: string, conditions: readonly string[] = IMPORT): Match[] {
    return allMatches(new Lookup(specifier, this.importer(importerPath), this.project, conditions))
  }

  /** Tells the engine that a file or folder may have changed; without a path, that anything may have. */
  invalidate(path?: string): Change {
    if (path === undefined) {
      this.disk.clear()
      return this.apply('config')
    }
    return this.apply(this.changes.reported(this.disk.inner(path)))
  }

  /** Looks again at everything that was looked at. */
  refresh(): Change {
    return this.apply(this.changes.below())
  }

  /** The config files that could matter to one importer, with `undefined` for those that do not exist. */
  configsFor(importerPath: string): [path: string, text: string | undefined][] {
    const importer = this.disk.real(this.disk.inner(importerPath))
    return [...this.disk.configs].filter(([path, text]) => mattersTo(importer, path, text !== undefined))
  }

  /** For a long-lived process with no watcher: looks at those configs again. */
  refreshConfigs(importerPath: string): Change {
    const paths = this.configsFor(importerPath).map(([path]) => path)
    return this.apply(this.changes.inConfigs(paths) ? 'config' : 'none')
  }

  /** `resolve`, after looking again at each path that the answer depends on. */
  resolveFresh(specifier: string, importerPath: string, conditions: readonly string[] = IMPORT): Answer | undefined {
    const checked = new Set<string>()
    let change: Change
    do {
      const tried = this.trace(specifier, importerPath, conditions).steps.flatMap(step => step.tried)
      const changes = addNew(checked, tried).map(path => this.changes.at(path))
      change = this.apply(greatest(changes))
    } while (change !== 'none')
    return this.resolve(specifier, importerPath, conditions)
  }

  /** Lists the folders of a miss again, since a build may have written the file meanwhile. */
  lookAgain({ targets }: MissAnswer): Change {
    const folders = targets.map(({ path }) => withoutSlash(path)).flatMap(path => [dirname(path), path])
    return this.apply(this.changes.inFolders(folders))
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

  private cachedAnswer(specifier: string, importer: Importer, conditions: readonly string[]): Answer | undefined {
    const known = importer.scope.answers.get(specifier)
    if (known === undefined) return this.firstAnswer(specifier, importer, conditions)
    if (known instanceof Map) return this.conditionalAnswer(known, specifier, importer, conditions)
    return known ?? undefined
  }

  private firstAnswer(specifier: string, importer: Importer, conditions: readonly string[]): Answer | undefined {
    const lookup = new Lookup(specifier, importer, this.project, conditions)
    const answer = decide(lookup)
    // A relative import's answer is the importer's own.
    if (specifier[0] === '.') return answer
    const entry = lookup.isConditional ? new Map([[conditions.join(), answer]]) : answer
    importer.scope.answers.set(specifier, entry ?? null)
    return answer
  }

  private conditionalAnswer(
    byConditions: Map<string, Answer | undefined>,
    specifier: string,
    importer: Importer,
    conditions: readonly string[],
  ): Answer | undefined {
    return memo(byConditions, conditions.join(), () =>
      decide(new Lookup(specifier, importer, this.project, conditions)),
    )
  }

  private warn(warning: Warning): void {
    const text = formatWarning(warning)
    if (this.warned.has(text)) return
    this.warned.add(text)
    if (this.host.warn) this.host.warn(warning)
    else console.warn(`[${NAME}] ${text}`)
  }
}

/** `/app/tsconfig.json`, `/app/package.json` */
const CONFIG_OR_MANIFEST = /\/(?:[jt]sconfig|package)\.json$/

/** A config that was sought in vain for some other folder cannot change this importer's answers. */
function mattersTo(importer: string, path: string, exists: boolean): boolean {
  if (exists) return true
  const wasSoughtUpward = CONFIG_OR_MANIFEST.test(path) && !path.includes('/node_modules/')
  return !wasSoughtUpward || contains(dirname(path), importer)
}
