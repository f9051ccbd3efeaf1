// esbuild's filters are Go regular expressions, which have no lookahead.
import { SCRIPT } from '../../common/scripts.ts'

export const ANY_PATH = /./
/** `@/a`, `react`, `/src/a` */
export const NOT_RELATIVE = /^[^.]/

const SLASHES = String.raw`/\\`

/** Builds a pattern that matches every folder name except `name`. */
function anyNameBut(name: string): string {
  if (!name) return `[^${SLASHES}]+`
  const [first, rest] = [name[0], name.slice(1)]
  return `(?:|[^${SLASHES}${first}][^${SLASHES}]*|${first}${anyNameBut(rest)})`
}

/** `/app/src/a.js`, but not `/app/node_modules/a/index.js`. */
export const uninstalledScript = (): RegExp =>
  new RegExp(`^(?:${anyNameBut('node_modules')}[${SLASHES}])*[^${SLASHES}]*${SCRIPT.source}`)
