// Passes a plugin's options to a worker in another process, through the environment.
import type { HostConfig, Options } from '../core/index.ts'
import { memo } from '../common/memo.ts'

const VARIABLE = 'UNPLUGIN_ALIASES_WORKER'

interface Handover {
  root: string
  options: Options
  tsconfig?: HostConfig
}

const received = new Map<string, Handover>()

/**
 * The environment variables to set. V8's format keeps regular expressions. `transpile` is left out, since it may hold
 * functions.
 */
export function sendOptions({ options, ...host }: Handover): Record<string, string> {
  const bytes = process
    .getBuiltinModule('node:v8')
    .serialize({ ...host, options: { ...options, transpile: undefined } })
  return { [VARIABLE]: bytes.toString('base64') }
}

/** Reads the options in the worker. It returns the same object as long as the variable does not change. */
export function receiveOptions(): Handover | undefined {
  const text = process.env[VARIABLE]
  if (!text) return undefined
  return memo(received, text, () => process.getBuiltinModule('node:v8').deserialize(Buffer.from(text, 'base64')))
}
