// Turns a name as it is written into the requests that a host may make for it. Hosts differ, so one name can give
// several. The most likely comes first.
import type { RequestType } from '../core/index.ts'
import type { Specifier, StyleSpecifier } from '../edit/specifier.ts'
import { withSlash } from '../common/paths.ts'
import { IMPORT, styleConditions } from '../core/index.ts'
import { conditionsOf } from '../host/import-request.ts'
import { isPartial } from './partial-names.ts'

export interface Request {
  /** The name to ask for. For a glob or a computed name, its fixed start and a `*`. */
  name: string
  conditions: readonly string[]
  /** The request type. Undefined for a module. */
  type?: RequestType
}

/** The `*` of `@/pages/*.vue`, or the `{` of `@/{a,b}/x`, but not the `?` of `@/logo.svg?url` */
const GLOB_SYNTAX = /[*{[(]|\?(?![\w=&-]+$)/
/** The `~` of `~@/a.scss` and `~bootstrap`, which webpack's loaders drop. In `~/a.scss` it is a key. */
const WEBPACK_TILDE = /^~(?=[^/~])/

export function scriptRequests(specifier: Specifier): Request[] {
  const { text, kind, isPrefix } = specifier
  const conditions = conditionsOf(specifier)
  // `loader!file` is webpack's syntax, and a glob that starts with `!` only excludes files.
  if (text.includes('!')) return []
  if (!isPartial(specifier)) return [{ name: text, conditions }]
  if (kind === 'prefix' || isPrefix || GLOB_SYNTAX.test(text)) return [patternRequest(text, conditions)]
  // An asset of `new URL()`, or the folder of `require.context()`.
  return [...urlRequests(text, conditions), patternRequest(withSlash(text), conditions)]
}

export function styleRequests({ text, requestType, isPrefix }: StyleSpecifier): Request[] {
  const conditions = requestType ? styleConditions(requestType) : IMPORT
  const names = new Set([text.replace(WEBPACK_TILDE, ''), text])
  return [...names].flatMap(name => {
    if (isPrefix) return isFragment(name) ? [] : patternRequest(name, conditions)
    if (requestType === 'pattern' && GLOB_SYNTAX.test(name)) return patternRequest(name, conditions)
    return requestType === 'url' ? urlRequests(name, conditions) : { name, conditions, type: requestType }
  })
}

function patternRequest(text: string, conditions: readonly string[]): Request {
  const [start] = text.split(GLOB_SYNTAX, 1)
  return { name: `${start}*`, conditions, type: 'pattern' }
}

function urlRequests(text: string, conditions: readonly string[]): Request[] {
  if (isFragment(text)) return []
  const names = new Set([text, decodeUrl(text)])
  return [...names].map(name => ({ name, conditions, type: 'url' }))
}

/** Whether a URL names an element of the page, as `url(#gradient)` does. */
const isFragment = (url: string): boolean => url[0] === '#' && !url.includes('/')

function decodeUrl(text: string): string {
  try {
    return decodeURI(text)
  } catch {
    return text
  }
}
