import { NAME } from './errors.ts'

const reported = new Set<string>()

/** Records the message, and says whether it is new. */
function mention(message: string): boolean {
  const isKnown = reported.has(message)
  reported.add(message)
  return !isKnown
}

/** Configs and plugins are evaluated many times in one process. */
export function warnOnce(message: string): void {
  const isFirst = mention(message)
  if (isFirst) console.warn(`[${NAME}] ${message}`)
}

/** As `warnOnce`, but not through `console`, which Node's hooks thread may never flush and Jest's reporter holds back. */
export function report(message: string): void {
  const isFirst = mention(message)
  if (isFirst) process.getBuiltinModule('node:fs').writeSync(2, `[${NAME}] ${message}\n`)
}
