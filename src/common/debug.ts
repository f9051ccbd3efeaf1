import { NAME } from './errors.ts'

/** `DEBUG=vite:*,unplugin-aliases` */
const SEPARATORS = /[\s,]+/

export function isDebugging(): boolean {
  const coversUs = (name: string): boolean =>
    name === NAME || (name.endsWith('*') && `${NAME}:`.startsWith(name.slice(0, -1)))
  return (process.env.DEBUG ?? '').split(SEPARATORS).some(coversUs)
}
