// Finds imports in JSDoc. The parser returns comments as plain text, so the two forms that TypeScript reads are matched
// here.
import type { Specifier } from './specifier.ts'

/** `@param {`, and each other tag that takes a type. */
const TYPED_TAG =
  /@(?:type|typedef|param|arg|argument|returns?|prop|property|template|satisfies|extends|augments|implements|this|throws|enum|yields?)\s*\{/g
/** `import('a')` */
const IMPORT_TYPE = /\bimport\(\s*(['"])([^'"\\\n]+)\1/dg
/** `@import { A } from 'a'` */
const IMPORT_TAG = /@import\s[^'"@]*\bfrom\s*(['"])([^'"\\\n]+)\1/dg

/** Type imports in a doc comment: inside the braces of a tag, and as an import tag. */
export function inJsdoc({ type, value, start }: { type: string; value: string; start: number }): Specifier[] {
  if (type !== 'Block' || value[0] !== '*' || !value.includes('import')) return []
  const matchesIn = (pattern: RegExp, from: number, to?: number): Specifier[] =>
    [...value.slice(from, to).matchAll(pattern)].map(match => {
      const [first, last] = match.indices![2]!.map(index => start + '/*'.length + from + index)
      return { text: match[2], start: first, end: last, kind: 'jsdoc', isRequire: false, isOptional: true }
    })
  const found = matchesIn(IMPORT_TAG, 0)
  let end = 0
  for (const tag of value.matchAll(TYPED_TAG)) {
    if (tag.index < end) continue
    end = endOfBraces(value, tag.index + tag[0].length)
    found.push(...matchesIn(IMPORT_TYPE, tag.index, end))
  }
  return found
}

/** The offset after the matching closing brace. `start` is just inside the opening brace. */
function endOfBraces(text: string, start: number): number {
  let end = start
  for (let depth = 1; depth > 0 && end < text.length; end++) {
    if (text[end] === '{') depth++
    if (text[end] === '}') depth--
  }
  return end
}
