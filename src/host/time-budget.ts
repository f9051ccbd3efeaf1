// The time in milliseconds. It avoids `performance`, whose first use loads 3 ms of Node's code.
const clock = (): number => process.uptime() * 1000

/** Limits the time that a busy process spends on checking the disk for changes. */
export class TimeBudget {
  private left: number
  private updatedAt = clock()
  private usedAt = clock()
  private chargedAt = clock()

  /** `burst` is the time, in milliseconds, that may be spent before only a `share` of the passing time may be. */
  constructor(
    private readonly burst: number,
    private readonly share: number,
  ) {
    this.left = burst
  }

  hasTime(): boolean {
    const now = clock()
    this.left = Math.min(this.burst, this.left + (now - this.updatedAt) * this.share)
    this.updatedAt = now
    return this.left > 0
  }

  /** Notes that the process is working, and returns the milliseconds since it last did. Files change during pauses. */
  endPause(): number {
    const before = this.usedAt
    this.usedAt = clock()
    return this.usedAt - before
  }

  /** The milliseconds from the last charge to the last `endPause`. */
  get timeUnchecked(): number {
    return this.usedAt - this.chargedAt
  }

  /** Runs an action, and takes its time from the budget. */
  charge<Result>(action: () => Result): Result {
    const start = clock()
    try {
      return action()
    } finally {
      this.chargedAt = clock()
      this.left -= this.chargedAt - start
    }
  }
}
