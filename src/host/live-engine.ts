import type { Path } from '../common/paths.ts'
import type { Answer, EngineHost, Options } from '../core/index.ts'
import { memo } from '../common/memo.ts'
import { Engine } from '../core/index.ts'

/** The share of a busy process's time that may be spent on checking for changes. */
const REFRESH_SHARE = 0.03

// The time in milliseconds. It avoids `performance`, whose first use loads 3 ms of Node's code.
const clock = (): number => process.uptime() * 1000

/** An engine for a long-lived process that has no watcher to report edits. */
export class LiveEngine extends Engine {
  /** The milliseconds that may still be spent on checking for changes. */
  private budget: number
  private budgetUpdatedAt = clock()

  /** `burst` is the time, in milliseconds, that may be spent on checking before the share applies. */
  constructor(
    options: Options,
    host: EngineHost,
    private readonly burst = 250,
  ) {
    super(options, host)
    this.budget = burst
  }

  /**
   * Checks the disk for changes if the budget allows, and returns whether it did. In an editor it always does. In a run
   * over thousands of files it does now and then.
   */
  catchUp(): boolean {
    const now = clock()
    this.budget = Math.min(this.burst, this.budget + (now - this.budgetUpdatedAt) * REFRESH_SHARE)
    this.budgetUpdatedAt = now
    if (this.budget <= 0) return false
    this.refresh()
    this.budget -= clock() - now
    return true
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
