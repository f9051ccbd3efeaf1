import type { NativePath, Path } from '../../common/paths.ts'
import type { Answer, EngineHost, Options } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Framework } from './framework.ts'
import { AliasError, formatWarning } from '../../common/errors.ts'
import { toPath } from '../../common/paths.ts'
import { lookupTypeOf } from '../../common/scripts.ts'
import { describeMiss, Engine } from '../../core/index.ts'
import { RequestLog } from '../../host/request-log.ts'
import { Transpiler } from '../../transpile/transpiler.ts'

export interface BundlerHost extends Omit<EngineHost, 'warn'> {
  preserveSymlinks?: boolean
  framework?: Framework
}

/** With this many changed paths, as after switching branches, checking everything once is cheaper. */
const MANY_CHANGES = 100

/**
 * One plugin instance in one root. It asks the engine for a bundler, and keeps the answers up to date between builds.
 */
export class Session {
  readonly engine: Engine
  readonly transpiler: Transpiler
  readonly requestLog: RequestLog
  /** Whether the host may build again. Requests are logged only then. */
  isLive = false
  preservesSymlinks: boolean
  /** The extensions that the user listed for the host, if any. */
  readonly userExtensions: readonly string[] | undefined
  readonly framework: Framework | undefined
  /** Whether a lookup noticed a change on disk before a watcher reported it. */
  private hasUnreviewedChange = false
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

  /** Applies changed paths, or checks everything if the host names none. Returns the importers to rebuild. */
  update(paths?: readonly NativePath[]): Set<Path> {
    return this.notice(paths) ? this.review() : new Set()
  }

  /** Applies changed paths. Returns whether any answer could have changed. */
  notice(paths?: readonly NativePath[]): boolean {
    const changes =
      paths && paths.length < MANY_CHANGES
        ? paths.map(path => this.engine.invalidate(toPath(path)))
        : [this.engine.refresh()]
    const hasChanged = this.hasUnreviewedChange || changes.some(change => change !== 'none')
    this.hasUnreviewedChange = false
    return hasChanged
  }

  review(askHost?: (request: ImportRequest) => void): Set<Path> {
    return new Set([...this.requestLog.review(askHost), ...this.transpiler.outdatedFiles()])
  }

  private lookUp(importRequest: ImportRequest): Answer | undefined {
    if (this.isLive) return this.requestLog.ask(importRequest)
    const { specifier, importer, conditions, requestType } = importRequest
    return this.engine.resolve(specifier, importer, conditions, requestType)
  }
}

function withLookupType(importRequest: ImportRequest): ImportRequest {
  const requestType = importRequest.requestType ?? lookupTypeOf(importRequest.importer)
  return requestType === importRequest.requestType ? importRequest : { ...importRequest, requestType }
}
