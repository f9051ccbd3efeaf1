const QUOTED_NAME =
  /\b(from|import|require)(?:[\s(]|\/\*[^*]*\*+(?:[^*/][^*]*\*+)*\/|\/\/.*$)*(?:"([^"\n]*)"|'([^'\n]*)'|`([^`\n]*)`)/gm

/**
 * Everything that looks like the name in an import, comments and strings included.
 * It only tells whether a file is worth parsing: nothing is edited by it.
 */
export function quotedNames(code: string): { text: string; isRequire: boolean }[] {
  const names = []
  QUOTED_NAME.lastIndex = 0
  for (let match; (match = QUOTED_NAME.exec(code));)
    names.push({ text: match[2] ?? match[3] ?? match[4], isRequire: match[1] === 'require' })
  return names
}
