/**
 * `from './a'`, `import("a")`, `require(/* why *\/ 'a')`.
 * The name is only looked ahead at, so that a string that ends in such a word hides no import after it.
 */
const QUOTED_NAME =
  /\b(from|import|require)(?=((?:[\s(]|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/|\/\/.*$)*(?:"([^"\n]*)"|'([^'\n]*)'|`([^`\n]*)`)))/gm

interface QuotedName {
  text: string
  isRequire: boolean
  /** Just past the closing quote. */
  end: number
}

/**
 * Everything that looks like the name in an import, comments and strings included.
 * It only tells whether a file is worth parsing, and how far: nothing is edited by it.
 */
export function quotedNames(code: string): QuotedName[] {
  return Array.from(code.matchAll(QUOTED_NAME), match => {
    const [, keyword, ahead, ...names] = match
    return {
      text: names[0] ?? names[1] ?? names[2],
      isRequire: keyword === 'require',
      end: match.index + keyword.length + ahead.length,
    }
  })
}
