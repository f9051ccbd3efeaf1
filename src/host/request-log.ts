import type { Path } from '../common/paths.ts'
import type { Answer, Engine, Scope } from '../core/index.ts'
import type { Dependencies } from './dependencies.ts'
import type { ImportRequest } from './import-request.ts'
import { messageOf, unlessBroken } from '../common/errors.ts'
import { memo } from '../common/memo.ts'
import { extname } from '../common/paths.ts'
import { describeAnswer } from '../core/index.ts'
import { toDependencies, triedInVain } from './dependencies.ts'

export interface LogEntry extends ImportRequest {
  outcome: string
}

/** A string is an error's message. */
type Result = Answer | string | undefined

/** Keeps the queue short in a process that asks for days and never looks back. */
const MOST_UNFILED = 200_000

const OPEN = ' (open)'

function outcomeOf(result: Result): string {
  if (typeof result !== 'object') return result ?? ''
  // A variant that appears beside the file may be the host's choice.
  return describeAnswer(result) + (result.kind === 'file' && result.isOpen ? OPEN : '')
}

const keyOf = ({ specifier, requestType, conditions }: ImportRequest): string =>
  `${specifier}\0${requestType}\0${conditions.join()}`

/** What a host that may build again was told, so that after a change on disk only the importers whose answers moved are rebuilt. */
export class RequestLog {
  onAsk: (() => void) | undefined
  private readonly importers = new Map<string, Map<string, LogEntry>>()
  /** Filed only when the log is read, which a build that runs once never does. */
  private readonly unfiled: { importRequest: ImportRequest; result: Result }[] = []
  private readonly untraced = new Set<LogEntry>()
  private readonly tried = new Set<Path>()
  private traced = new WeakMap<Scope, Set<string>>()

  constructor(private readonly engine: Engine) {}

  get entries(): LogEntry[] {
    this.file()
    return [...this.importers.values()].flatMap(entries => [...entries.values()])
  }

  ask(importRequest: ImportRequest): Answer | undefined {
    this.onAsk?.()
    if (this.unfiled.length >= MOST_UNFILED) this.file()
    try {
      const result = this.resolve(importRequest)
      this.unfiled.push({ importRequest, result })
      return result
    } catch (error) {
      this.unfiled.push({ importRequest, result: messageOf(error) })
      throw error
    }
  }

  add(entry: LogEntry): void {
    const entries = memo(this.importers, entry.importer, () => new Map<string, LogEntry>())
    const filed = memo(entries, keyOf(entry), () => entry)
    filed.outcome = entry.outcome
    this.untraced.add(filed)
  }

  /**
   * Asks everything again, and gives the importers that now get another answer. `askHost` takes over each request
   * whose file is the same, but has gained or lost a neighbour that the host might prefer.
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

  /** The configs, and each path whose appearance would change an answer. */
  dependencies(): Dependencies {
    this.file()
    for (const entry of this.untraced) {
      if (!this.needsTrace(entry)) continue
      const { paths, isMiss } = triedInVain(this.engine, entry)
      // Nobody adds a module with no extension beside one that was found.
      for (const path of paths) if (isMiss || extname(path) || path.includes('/node_modules/')) this.tried.add(path)
    }
    this.untraced.clear()
    return toDependencies(this.engine, [...this.engine.consulted.configs], this.tried)
  }

  private file(): void {
    for (const { importRequest, result } of this.unfiled.splice(0))
      this.add({ ...importRequest, outcome: outcomeOf(result) })
  }

  private resolve({ specifier, importer, conditions, requestType }: ImportRequest): Answer | undefined {
    return this.engine.resolve(specifier, importer, conditions, requestType)
  }

  /** Importers of one scope try the same paths for a script's bare name. */
  private needsTrace(entry: LogEntry): boolean {
    const scope = unlessBroken(() => this.engine.importer(entry.importer).scope)
    if (!scope) return false
    if (entry.specifier[0] === '.') return Boolean(entry.outcome || scope.owner?.config.affectsRelativeImports)
    const keys = memo(this.traced, scope, () => new Set<string>())
    const isTraced = keys.has(keyOf(entry))
    keys.add(keyOf(entry))
    return entry.requestType !== undefined || !isTraced
  }
}
