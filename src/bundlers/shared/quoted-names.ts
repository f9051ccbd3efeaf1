/**
 * `from './a'`, `import("a")`, `require(/* why *\/ 'a')`.
 * The name is only looked ahead at, so that a string that ends in such a word hides no import after it.
 */
const QUOTED_NAME =
  /\b(from|import|require)(?=(?:[\s(]|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/|\/\/.*$)*(?:"([^"\n]*)"|'([^'\n]*)'|`([^`\n]*)`))/gm

/**
 * Everything that looks like the name in an import, comments and strings included.
 * It only tells whether a file is worth parsing: nothing is edited by it.
 */
export function quotedNames(code: string): { text: string; isRequire: boolean }[] {
  return Array.from(code.matchAll(QUOTED_NAME), match => ({
    text: match[2] ?? match[3] ?? match[4],
    isRequire: match[1] === 'require',
  }))
}
