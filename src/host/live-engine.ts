import type { Path } from '../common/paths.ts'
import type { Answer, EngineHost, Options } from '../core/index.ts'
import { memo } from '../common/memo.ts'
import { Engine } from '../core/index.ts'
import { TimeBudget } from './time-budget.ts'

/** The share of a busy process's time that may be spent on checking for changes. */
const REFRESH_SHARE = 0.03

/** In milliseconds. Within a run, the lookups for one file follow each other more closely. */
const PAUSE = 100
/** In milliseconds. A process that never pauses still checks the disk this often. */
const LONGEST_WAIT = 2000

/** An engine for a long-lived process that has no watcher to report edits. */
export class LiveEngine extends Engine {
  private readonly budget: TimeBudget

  /** `burst` is the time, in milliseconds, that may be spent on checking before the share applies. */
  constructor(options: Options, host: EngineHost, burst = 250) {
    super(options, host)
    this.budget = new TimeBudget(burst, REFRESH_SHARE)
  }

  /**
   * Checks the disk for changes if the budget allows, and returns whether it did. In an editor it always does. In a run
   * over thousands of files it does now and then.
   */
  catchUp(): boolean {
    const hasTime = this.budget.hasTime()
    if (hasTime) this.budget.charge(() => this.refresh())
    return hasTime
  }

  /** Like `catchUp`, for a host that does not say where a run starts. Files change between two runs of watch mode. */
  catchUpAfterPause(): void {
    const pause = this.budget.endPause()
    if (pause > PAUSE || this.budget.timeUnchecked > LONGEST_WAIT) this.catchUp()
  }

  /**
   * Resolves an import. A miss is never taken from the cache, since the process itself may have just written the file.
   */
  answer(specifier: string, importer: Path, conditions: readonly string[]): Answer | undefined {
    const answer = this.resolve(specifier, importer, conditions)
    if (answer?.kind !== 'missing') return answer
    this.refreshConfigs(importer)
    return this.resolveFresh(specifier, importer, conditions)
  }
}

const engines = new Map<string, LiveEngine>()

/**
 * A JSON replacer for regular expressions, which JSON writes as `{}`. The list keeps `/a/` apart from the string
 * `'/a/'`.
 */
function withExpressionsAsText(name: string, value: unknown): unknown {
  return name === 'find' && typeof value === 'object' ? [String(value)] : value
}

/**
 * An engine that is shared by all callers with equal settings. Hosts pass a fresh copy of their settings with each
 * call.
 */
export function sharedEngine(options: Options, host: EngineHost): LiveEngine {
  const key = JSON.stringify([options, host], withExpressionsAsText)
  return memo(engines, key, () => new LiveEngine(options, host))
}
