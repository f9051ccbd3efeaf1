import type { Context } from './loader-stage.ts'

export default function transpileLoader(this: Context, code: string, map?: string | object, meta?: object): void {
  const done = this.async() as (error: Error | null, code?: string, map?: unknown, meta?: object) => void
  // With source maps off, esbuild-loader gives an empty string.
  const inputMap = map && typeof map === 'string' ? (JSON.parse(map) as object) : (map as object) || undefined
  this.getOptions()
    .stage.run(this, code, inputMap)
    .then(output => (output ? done(null, output.code, output.map) : done(null, code, map, meta)), done)
}

export function pitch(this: Context): Promise<void> {
  return this.getOptions().stage.pitch(this)
}
