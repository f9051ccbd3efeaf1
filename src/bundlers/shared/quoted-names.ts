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
  const names: QuotedName[] = []
  // `matchAll` would copy the expression for each file.
  for (let match = QUOTED_NAME.exec(code); match; match = QUOTED_NAME.exec(code)) {
    const keyword = match[1]
    names.push({
      text: match[3] ?? match[4] ?? match[5],
      isRequire: keyword === 'require',
      end: match.index + keyword.length + match[2].length,
    })
  }
  return names
}
