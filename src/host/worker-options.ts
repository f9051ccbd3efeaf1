// Takes a plugin's options to a worker in another process, through the environment.
import type { Options } from '../core/index.ts'
import { memo } from '../common/memo.ts'

const VARIABLE = 'UNPLUGIN_ALIASES_WORKER'

interface Handover {
  root: string
  options: Options
}

const received = new Map<string, Handover>()

/** The variables to set. V8's format keeps regular expressions, and `transpile`, which may hold functions, stays behind. */
export function sendOptions({ root, options }: Handover): Record<string, string> {
  const bytes = process.getBuiltinModule('node:v8').serialize({ root, options: { ...options, transpile: undefined } })
  return { [VARIABLE]: bytes.toString('base64') }
}

/** The same object for as long as the variable stays the same. */
export function receiveOptions(): Handover | undefined {
  const text = process.env[VARIABLE]
  if (!text) return undefined
  return memo(received, text, () => process.getBuiltinModule('node:v8').deserialize(Buffer.from(text, 'base64')))
}
