// package.json `imports` and `exports`. The step names are those of Node's specification:
// https://nodejs.org/api/esm.html#resolution-algorithm-specification
import type { JsonObject } from '../../common/json.ts'
import { isObject } from '../../common/json.ts'
import { hasManyStars, PatternTable } from '../../common/patterns.ts'
import { isBare } from '../../common/specifier.ts'

export interface SubpathMatch {
  key: string
  /** The `./paths` and package requests, best first. Empty if the key is blocked or no condition fits. */
  targets: string[]
}

/** `a/../b`, `./b`, `node_modules/b` */
const INVALID_SEGMENT = /(?:^|[/\\])(?:\.{1,2}|node_modules)(?:[/\\]|$)/i

export class SubpathMap {
  readonly entries: JsonObject
  private readonly table = new PatternTable<string>(1)

  constructor(
    private readonly field: 'imports' | 'exports',
    value: unknown,
  ) {
    // PACKAGE_EXPORTS_RESOLVE: a string, a list or bare conditions stand for the key ".".
    const isMainOnly =
      field === 'exports' && value != null && !(isObject(value) && Object.keys(value).some(key => key[0] === '.'))
    const entries = isMainOnly ? { '.': value } : value
    this.entries = isObject(entries) ? entries : {}
    // PATTERN_KEY_COMPARE: of equal prefixes the longer key wins.
    for (const key of Object.keys(this.entries).sort((a, b) => b.length - a.length)) {
      if (!hasManyStars(key)) this.table.add(key, key)
    }
  }

  /**
   * PACKAGE_IMPORTS_EXPORTS_RESOLVE.
   * 1. A key that equals the request wins, else the pattern with the longest prefix. Its `*` needs one character.
   * 2. The key's value is searched, depth first, for the targets whose conditions hold.
   * 3. Every `*` in a target gets what the key's stood for, which may not leave the package.
   */
  match(request: string, conditions: readonly string[]): SubpathMatch | undefined {
    const match = this.table.match(request)
    if (!match) return undefined
    const { value: key, captured } = match
    const found: string[] = []
    if (captured === undefined || !INVALID_SEGMENT.test(captured)) this.collect(this.entries[key], conditions, found)
    return { key, targets: captured === undefined ? found : found.map(target => target.split('*').join(captured)) }
  }

  /**
   * PACKAGE_TARGET_RESOLVE, but it continues after the first target, as TypeScript does. Returns true at a `null`,
   * which ends the search.
   */
  private collect(target: unknown, conditions: readonly string[], found: string[]): boolean {
    if (typeof target === 'string') {
      if (this.isValid(target)) found.push(target)
      return false
    }
    if (Array.isArray(target)) {
      const endings = target.map(item => this.collect(item, conditions, found))
      return endings.at(-1) ?? true
    }
    if (!isObject(target)) return target === null
    for (const name of Object.keys(target)) {
      if (name !== 'default' && !conditions.includes(name)) continue
      const hasEnded = this.collect(target[name], conditions, found)
      if (hasEnded) return true
    }
    return false
  }

  private isValid(target: string): boolean {
    return target.startsWith('./') ? !INVALID_SEGMENT.test(target.slice(2)) : this.field === 'imports' && isBare(target)
  }
}
