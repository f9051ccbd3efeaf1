/** A character that no file name contains. It stands for a `*` or a computed part while the real matcher runs. */
export const ANY = '\uE000'
/** What makes an import a glob: the `*` of `a/*.ts`, or the `{` of `a/{b,c}`. */
export const GLOB_WILDCARD = /[*{]/
/** A wildcard in `include` or `exclude`: the `*` of `src/*.ts`, or the `?` of `src/a?.ts`. */
export const TSCONFIG_WILDCARD = /[*?]/

export interface PatternMatch<Value> {
  value: Value
  /** The text that `*` matched. Undefined for an exact key. */
  captured: string | undefined
}

/** A table of keys with at most one `*`. A lookup costs one probe per prefix length, however many keys there are. */
export class PatternTable<Value> {
  private readonly exact = new Map<string, Value>()
  private readonly byPrefix = new Map<string, { suffix: string; value: Value }[]>()
  private prefixLengths: number[] = []

  /** `shortestCapture` is the least that `*` must match: 1 character in Node, 0 in TypeScript. */
  constructor(private readonly shortestCapture = 0) {}

  /** Adds a key. If two keys tie, the one added first wins. */
  add(key: string, value: Value): void {
    const star = key.indexOf('*')
    if (star < 0) this.addExact(key, value)
    else this.addWildcard(key.slice(0, star), key.slice(star + 1), value)
  }

  addExact(key: string, value: Value): void {
    if (!this.exact.has(key)) this.exact.set(key, value)
  }

  addWildcard(prefix: string, suffix: string, value: Value): void {
    const known = this.byPrefix.get(prefix)
    if (known) return void known.push({ suffix, value })
    this.byPrefix.set(prefix, [{ suffix, value }])
    if (!this.prefixLengths.includes(prefix.length))
      this.prefixLengths = [...this.prefixLengths, prefix.length].sort((a, b) => b - a)
  }

  /** Matches an exact key, or else the key with the longest prefix. */
  match(text: string): PatternMatch<Value> | undefined {
    const exact = this.exact.get(text)
    if (exact !== undefined) return { value: exact, captured: undefined }
    return this.matchWildcard(text)
  }

  matchWildcard(text: string): PatternMatch<Value> | undefined {
    for (let rank = 0; rank < this.prefixLengths.length; rank++) {
      const length = this.prefixLengths[rank]
      const entries = length <= text.length ? this.byPrefix.get(text.slice(0, length)) : undefined
      for (let index = 0; entries && index < entries.length; index++) {
        const { suffix, value } = entries[index]
        const end = text.length - suffix.length
        if (end - length >= this.shortestCapture && (!suffix || text.endsWith(suffix)))
          return { value, captured: text.slice(length, end) }
      }
    }
  }
}

export const hasManyStars = (pattern: string): boolean => pattern.indexOf('*') !== pattern.lastIndexOf('*')

/** Replaces the `*` of a pattern. It avoids `replace`, which would read `$$` in the captured text as a pattern. */
export function fillStar<Text extends string>(pattern: Text, captured: string | undefined): Text {
  const star = captured === undefined ? -1 : pattern.indexOf('*')
  return star < 0 ? pattern : ((pattern.slice(0, star) + captured + pattern.slice(star + 1)) as Text)
}

const prefixLength = (pattern: string): number =>
  pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER

/** Sorts exact keys first, and then the longest prefix first, as they take precedence. */
export const bySpecificity = (a: { pattern: string }, b: { pattern: string }): number =>
  prefixLength(b.pattern) - prefixLength(a.pattern)
