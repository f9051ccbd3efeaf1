import type { Change } from '../../core/disk/changes.ts'
import type { Options } from '../../core/options/options.ts'
import type { Host, Project } from '../../core/project.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { Framework } from './framework.ts'
import type { ImportRequest } from './import-request.ts'
import { Engine } from '../../core/engine.ts'
import { AliasError, formatWarning, unlessBroken } from '../../core/diagnostics/errors.ts'
import { describeMiss } from '../../core/diagnostics/miss.ts'
import {
  basename,
  contains,
  dirname,
  isAbsolute,
  move,
  relative,
  resolveFrom,
  withForwardSlashes,
  withSlash,
} from '../../core/paths.ts'
import { lookupTypeOf } from '../../core/scripts.ts'
import { Transpiler } from '../../transpile/transpiler.ts'
import { RequestLog } from './request-log.ts'

export interface BundlerHost extends Host {
  preserveSymlinks?: boolean
  framework?: Framework
}

/** From this many on, as after switching branches, one look at everything is cheaper. */
const MANY_CHANGES = 100

/** One plugin instance at work in one root. */
export class Session {
  readonly engine: Engine
  readonly transpiler: Transpiler
  readonly requestLog: RequestLog
  /** Set by a host that may build again. */
  isLive = false
  preservesSymlinks: boolean
  /** The list that the user gave the host, if any. */
  readonly userExtensions: readonly string[] | undefined
  readonly framework: Framework | undefined
  /** A lookup met a change on disk before any watcher reported it. */
  private hasUnreviewedChange = false
  /** Hosts ask about one importer's imports in a row. */
  private lastImporter = { id: '', folder: '' }
  private readonly warnings: string[] = []

  constructor(options: Options, host: BundlerHost) {
    this.preservesSymlinks = host.preserveSymlinks ?? false
    this.userExtensions = host.extensions
    this.framework = host.framework
    const root = host.framework?.root ?? host.root
    this.engine = new Engine(options, { ...host, root, warn: warning => this.warn(formatWarning(warning)) })
    this.transpiler = new Transpiler(this.engine, message => this.warnings.push(message))
    this.requestLog = new RequestLog(this.engine)
  }

  ask(importRequest: ImportRequest): Answer | undefined {
    const typed = withLookupType(importRequest)
    const answer = this.lookUp(typed)
    if (answer && this.framework?.isGenerated(answer.rule)) return undefined
    if (answer?.kind !== 'missing' || this.engine.lookAgain(answer) === 'none') return answer
    this.hasUnreviewedChange = true
    return this.lookUp(typed)
  }

  miss(importRequest: ImportRequest): AliasError {
    const { specifier, importer, conditions, requestType } = withLookupType(importRequest)
    return new AliasError(describeMiss(this.engine, specifier, importer, conditions, requestType))
  }

  warn(message: string): void {
    this.warnings.push(message)
  }

  /** The warnings since the last call, for the host to show in its own way. */
  takeWarnings(): string[] {
    return this.warnings.length ? this.warnings.splice(0) : this.warnings
  }

  /** Takes in changed paths, or checks everything when the host names none. Gives the importers to rebuild. */
  update(paths?: readonly string[]): Set<string> {
    return this.notice(paths) ? this.review() : new Set()
  }

  /** Whether any answer could have moved. */
  notice(paths?: readonly string[]): boolean {
    const changes: Change[] =
      paths && paths.length < MANY_CHANGES ? paths.map(path => this.engine.invalidate(path)) : [this.engine.refresh()]
    const hasChanged = this.hasUnreviewedChange || changes.some(change => change !== 'none')
    this.hasUnreviewedChange = false
    return hasChanged
  }

  review(askHost?: (request: ImportRequest) => void): Set<string> {
    return new Set([...this.requestLog.review(askHost), ...this.transpiler.outdatedFiles()])
  }

  /** Whether a rule of the app's could take a relative import. */
  mayMoveRelativeImports(): boolean {
    return this.unlessBroken(project => movesRelativeImports(project, project.appConfig())) ?? true
  }

  movesRelativeImportsOf(importer: string): boolean {
    return movesRelativeImports(this.engine.project, this.engine.importer(importer).scope.owner?.config)
  }

  /** For decisions at set-up. A broken config is reported by the first lookup, from which a watching host can recover. */
  unlessBroken<Result>(read: (project: Project) => Result): Result | undefined {
    return unlessBroken(() => read(this.engine.project))
  }

  /** A stand-in importer, for requests that come with only a folder. */
  fileIn(folder: string, extension = '.ts'): string {
    return this.engine.disk.native(`${this.engine.disk.inner(folder)}/_${extension}`)
  }

  /** An entry or a virtual module asks as a source of the app would. */
  importerFor(id: string | undefined): string {
    const path = id?.[0] === '\0' ? id.slice(1) : id
    return path && (path[0] === '/' || isAbsolute(withForwardSlashes(path))) ? path : this.fileIn(this.engine.root)
  }

  /** The importer of a request that the host resolves from `folder`: the one that it names, if that lies there. */
  importerIn(folder: string, named: string | null | undefined): string {
    if (!folder) return this.importerFor(named ?? undefined)
    const isInFolder =
      named?.startsWith(folder) && !named.includes('/', folder.length + 1) && !named.includes('\\', folder.length + 1)
    return isInFolder ? named! : this.fileIn(folder)
  }

  /** An entry such as `src/main.js` is a path, whatever `baseUrl` would make of it. */
  isEntryFile(specifier: string, workingFolder = '.'): boolean {
    const { disk, project } = this.engine
    return project.probe.find({ kind: 'path', path: resolveFrom(disk.inner(workingFolder), specifier) }) !== undefined
  }

  /** The file's path under the host's symlink setting. */
  pathOf(answer: FileAnswer, importer: string): string {
    if (!this.preservesSymlinks) return answer.path
    const { disk } = this.engine
    return disk.native(this.asSeenBy(importer, disk.inner(answer.linkPath)))
  }

  /** The relative import that means the same file. */
  relativeImport(path: string, importer: string): string {
    return relative(this.folderOf(importer), this.engine.disk.inner(path))
  }

  /** An uncompleted target as a relative import in `from`. From inside `store/`, `store` is `../store` and never `./`. */
  relativeTarget(target: string, importer: string, from = importer): string {
    const path = this.preservesSymlinks ? this.asSeenBy(importer, target) : target
    const folder = relative(this.folderOf(from), dirname(path))
    return withSlash(folder) + basename(path)
  }

  /** The importer's folder in the core's spelling. Links are not followed. */
  folderOf(importer: string): string {
    if (importer !== this.lastImporter.id) {
      const { disk } = this.engine
      this.lastImporter = { id: importer, folder: dirname(disk.inner(disk.splitQuery(importer)[0])) }
    }
    return this.lastImporter.folder
  }

  private lookUp(importRequest: ImportRequest): Answer | undefined {
    if (this.isLive) return this.requestLog.ask(importRequest)
    const { specifier, importer, conditions, requestType } = importRequest
    return this.engine.resolve(specifier, importer, conditions, requestType)
  }

  /** An importer that was reached through a link sees its neighbours through that link too. */
  private asSeenBy(importer: string, path: string): string {
    const { disk } = this.engine
    let link = this.folderOf(importer)
    let real = disk.real(link)
    while (link !== real && basename(link) === basename(real) && disk.real(dirname(link)) === dirname(real)) {
      link = dirname(link)
      real = dirname(real)
    }
    return link !== real && contains(real, path) ? move(path, real, link) : path
  }
}

function withLookupType(importRequest: ImportRequest): ImportRequest {
  const requestType = importRequest.requestType ?? lookupTypeOf(importRequest.importer)
  return requestType === importRequest.requestType ? importRequest : { ...importRequest, requestType }
}

function movesRelativeImports({ alias, importMap }: Project, config: Config | undefined): boolean {
  return Boolean(alias.hasExpressions || importMap?.mapsUrls || config?.affectsRelativeImports)
}
