import { NAME } from './errors.ts'

const reported = new Set<string>()

const isNew = (message: string): boolean => !reported.has(message) && Boolean(reported.add(message))

/** Configs and plugins are evaluated many times in one process. */
export function warnOnce(message: string): void {
  if (isNew(message)) console.warn(`[${NAME}] ${message}`)
}

/** As `warnOnce`, but not through `console`, which Node's hooks thread may never flush and Jest's reporter holds back. */
export function report(message: string): void {
  if (isNew(message)) process.getBuiltinModule('node:fs').writeSync(2, `[${NAME}] ${message}\n`)
}
