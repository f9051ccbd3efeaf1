import { NAME } from './errors.ts'

const reported = new Set<string>()

/** Records the message, and returns whether it is new. */
function mention(message: string): boolean {
  const isKnown = reported.has(message)
  reported.add(message)
  return !isKnown
}

/** Prints a warning once, since configs and plugins are evaluated many times in one process. */
export function warnOnce(message: string): void {
  const isFirst = mention(message)
  if (isFirst) console.warn(`[${NAME}] ${message}`)
}

/** Like `warnOnce`, but without `console`. Node's hooks thread may never flush that, and Jest's reporter delays it. */
export function report(message: string): void {
  const isFirst = mention(message)
  if (isFirst) process.getBuiltinModule('node:fs').writeSync(2, `[${NAME}] ${message}\n`)
}
