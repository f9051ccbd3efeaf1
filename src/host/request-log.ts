import type { Path } from '../common/paths.ts'
import type { Answer, Engine, Scope } from '../core/index.ts'
import type { Dependencies } from './dependencies.ts'
import type { ImportRequest } from './import-request.ts'
import { messageOf, unlessBroken } from '../common/errors.ts'
import { memo } from '../common/memo.ts'
import { extname } from '../common/paths.ts'
import { describeAnswer } from '../core/index.ts'
import { absentPathsTriedFor, toDependencies } from './dependencies.ts'
import { RequestSet } from './request-set.ts'

export interface LogEntry extends ImportRequest {
  outcome: string
}

/** The result of a request. A string is an error's message. */
type Result = Answer | string | undefined

/** Limits the queue in a process that runs for days and never reads the log. */
const MAX_QUEUED = 200_000

const OPEN = ' (open)'

function outcomeOf(result: Result): string {
  if (typeof result !== 'object') return result ?? ''
  // Being open is part of the outcome: the host may prefer a variant that appears beside the file.
  return describeAnswer(result) + (result.kind === 'file' && result.isOpen ? OPEN : '')
}

/**
 * A log of the answers that a host was given. After a change on disk, only the importers whose answers changed are
 * rebuilt.
 */
export class RequestLog {
  onAsk: (() => void) | undefined
  private readonly filed: LogEntry[] = []
  private readonly byImporter = new Map<Path, RequestSet<LogEntry>>()
  /** New requests wait here until the log is read. A build that runs once never reads it. */
  private readonly queued: { importRequest: ImportRequest; result: Result }[] = []
  private readonly untraced = new Set<LogEntry>()
  private readonly tried = new Set<Path>()
  private traced = new WeakMap<Scope, RequestSet<LogEntry>>()

  constructor(private readonly engine: Engine) {}

  get entries(): readonly LogEntry[] {
    this.flush()
    return this.filed
  }

  ask(importRequest: ImportRequest): Answer | undefined {
    this.onAsk?.()
    if (this.queued.length >= MAX_QUEUED) this.flush()
    try {
      const result = this.resolve(importRequest)
      this.queued.push({ importRequest, result })
      return result
    } catch (error) {
      this.queued.push({ importRequest, result: messageOf(error) })
      throw error
    }
  }

  add(importRequest: ImportRequest, outcome: string): void {
    const ofImporter = memo(this.byImporter, importRequest.importer, () => new RequestSet<LogEntry>())
    const known = ofImporter.find(importRequest)
    // webpack repeats every request in each rebuild.
    if (known?.outcome === outcome) return
    const entry = known ?? { outcome, ...importRequest }
    entry.outcome = outcome
    this.untraced.add(entry)
    if (known) return
    ofImporter.add(entry)
    this.filed.push(entry)
  }

  /**
   * Repeats every request, and returns the importers that now get another answer. `askHost` handles each request whose
   * file is the same, but has gained or lost a variant that the host might prefer.
   */
  review(askHost?: (request: ImportRequest) => void): Set<Path> {
    const changed = new Set<Path>()
    this.tried.clear()
    this.traced = new WeakMap()
    for (const entry of this.entries) {
      const before = entry.outcome
      try {
        entry.outcome = outcomeOf(this.resolve(entry))
      } catch (error) {
        entry.outcome = messageOf(error)
      }
      const isSameFile = entry.outcome === before + OPEN || before === entry.outcome + OPEN
      if (askHost && isSameFile) askHost(entry)
      else if (entry.outcome !== before) changed.add(entry.importer)
      this.untraced.add(entry)
    }
    return changed
  }

  /** The configs, and each path where a new file would change an answer. */
  dependencies(): Dependencies {
    this.flush()
    for (const entry of this.untraced) {
      if (!this.needsTrace(entry)) continue
      const { paths, isMiss } = absentPathsTriedFor(this.engine, entry)
      // A path with no extension is skipped if a file was found, since nobody adds such a module beside it.
      for (const path of paths) if (isMiss || extname(path) || path.includes('/node_modules/')) this.tried.add(path)
    }
    this.untraced.clear()
    return toDependencies(this.engine, [...this.engine.consulted.configs], this.tried)
  }

  private flush(): void {
    for (const { importRequest, result } of this.queued.splice(0)) this.add(importRequest, outcomeOf(result))
  }

  private resolve({ specifier, importer, conditions, requestType }: ImportRequest): Answer | undefined {
    return this.engine.resolve(specifier, importer, conditions, requestType)
  }

  /** Whether a request still needs tracing. All importers of one scope try the same paths for a script's bare name. */
  private needsTrace(entry: LogEntry): boolean {
    const scope = unlessBroken(() => this.engine.importer(entry.importer).scope)
    if (!scope) return false
    if (entry.specifier[0] === '.') return Boolean(entry.outcome || scope.owner?.config.affectsRelativeImports)
    if (entry.requestType) return true
    const traced = memo(this.traced, scope, () => new RequestSet<LogEntry>())
    if (traced.find(entry)) return false
    traced.add(entry)
    return true
  }
}
