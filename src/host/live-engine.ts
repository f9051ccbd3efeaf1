import type { Path } from '../common/paths.ts'
import type { Answer, EngineHost, Options } from '../core/index.ts'
import { memo } from '../common/memo.ts'
import { Engine } from '../core/index.ts'

/** The part of a busy process's time that may go to looking for changes. */
const REFRESH_SHARE = 0.03

// The first use of `performance` loads 3 ms of Node's code.
const clock = (): number => process.uptime() * 1000

/** An engine for a process that outlives edits and has no watcher to tell it of them. */
export class LiveEngine extends Engine {
  /** The milliseconds that may still be spent on looking for changes. */
  private budget: number
  private budgetUpdatedAt = clock()

  /** `burst` is the time, in milliseconds, that may be spent on looking before the share applies. */
  constructor(
    options: Options,
    host: EngineHost,
    private readonly burst = 250,
  ) {
    super(options, host)
    this.budget = burst
  }

  /** Looks for changes: always in an editor or after a pause, now and then in a run over thousands of files. */
  catchUp(): boolean {
    const now = clock()
    this.budget = Math.min(this.burst, this.budget + (now - this.budgetUpdatedAt) * REFRESH_SHARE)
    this.budgetUpdatedAt = now
    if (this.budget <= 0) return false
    this.refresh()
    this.budget -= clock() - now
    return true
  }

  /** A miss is never taken from the cache, since the process itself may just have written the file. */
  answer(specifier: string, importer: Path, conditions: readonly string[]): Answer | undefined {
    const answer = this.resolve(specifier, importer, conditions)
    if (answer?.kind !== 'missing') return answer
    this.refreshConfigs(importer)
    return this.resolveFresh(specifier, importer, conditions)
  }
}

const engines = new Map<string, LiveEngine>()

/** JSON writes every regular expression as `{}`. The list tells `/a/` from the string `'/a/'`. */
function withExpressionsAsText(name: string, value: unknown): unknown {
  return name === 'find' && typeof value === 'object' ? [String(value)] : value
}

/** Hosts hand over a fresh copy of their settings with each call, so engines are shared by value. */
export function sharedEngine(options: Options, host: EngineHost): LiveEngine {
  const key = JSON.stringify([options, host], withExpressionsAsText)
  return memo(engines, key, () => new LiveEngine(options, host))
}
