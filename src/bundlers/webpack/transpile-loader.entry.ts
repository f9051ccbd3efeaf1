import type { LoaderContext } from 'webpack'
import type { Stage } from './loader-stage.ts'

type Context = LoaderContext<{ stage: Stage }>

export default function transpileLoader(this: Context, code: string, map?: string | object, meta?: object): void {
  const done = this.async() as (error: Error | null, code?: string, map?: unknown, meta?: object) => void
  this.getOptions()
    .stage.run(this, code, typeof map === 'string' ? (JSON.parse(map) as object) : (map ?? undefined))
    .then(output => (output ? done(null, output.code, output.map) : done(null, code, map, meta)), done)
}

export function pitch(this: Context, _remaining: string, _previous: string, data: object): Promise<void> {
  return this.getOptions().stage.pitch(this, data)
}
