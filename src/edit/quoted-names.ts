// A cheap search for the names that a script imports. It also finds those in comments and strings, so it only tells
// whether a file needs parsing, and how far. No edit is based on it.

export interface QuotedName {
  /** The word before the name. */
  keyword: 'from' | 'import' | 'require' | 'URL'
  text: string
  /** Whether `text` is only the fixed start of a computed name. */
  isPrefix: boolean
  /** Whether a parenthesis follows the keyword, as in `import('a')`. */
  isCall: boolean
  /** The offset after the closing quote. */
  end: number
}

type Name = Pick<QuotedName, 'text' | 'isPrefix' | 'end'>

const KEYWORD = /\b(?:from|import|require|URL)\b/g
/** `'a'`, `"a"`, `` `a` ``, or the start of `` `a/${b}` ``. */
const QUOTED = /'[^'\n]*'|"[^"\n]*"|`(?:[^`$\n]|\$(?!\{))*(?:`|\$\{)/y
/** The ` (` of `require ('a')`. */
const SPACE_OR_PARENTHESES = /[\s(]*/y

export function quotedNames(code: string): QuotedName[] {
  const names: QuotedName[] = []
  const skipGap = createGapSkipper(code)
  const read = new Map<number, Name | undefined>()
  // `matchAll` would copy the expression for each file.
  for (let match = KEYWORD.exec(code); match; match = KEYWORD.exec(code)) {
    // Several keywords lead to one name if some are in a comment before it.
    const start = skipGap(KEYWORD.lastIndex)
    if (!read.has(start)) read.set(start, nameAt(code, start, skipGap))
    const name = read.get(start)
    const isCall = code[KEYWORD.lastIndex] === '('
    if (name) names.push({ keyword: match[0] as QuotedName['keyword'], isCall, ...name })
  }
  return names
}

function nameAt(code: string, start: number, skipGap: (start: number) => number): Name | undefined {
  QUOTED.lastIndex = start
  const quoted = QUOTED.exec(code)?.[0]
  if (!quoted) return undefined
  const end = start + quoted.length
  if (quoted.endsWith('{')) return { text: quoted.slice(1, -'${'.length), isPrefix: true, end }
  return { text: quoted.slice(1, -1), isPrefix: code[skipGap(end)] === '+', end }
}

/** Returns a function that skips spaces, opening parentheses and comments. */
function createGapSkipper(code: string): (start: number) => number {
  let gapEnds: Uint32Array | undefined
  return start => {
    SPACE_OR_PARENTHESES.lastIndex = start
    SPACE_OR_PARENTHESES.test(code)
    const end = SPACE_OR_PARENTHESES.lastIndex
    if (code[end] !== '/') return end
    gapEnds ??= allGapEnds(code)
    return gapEnds[end]
  }
}

/**
 * The end of the gap at every offset, computed from the back. Searching from each keyword would reread a long comment
 * many times.
 */
function allGapEnds(code: string): Uint32Array {
  const ends = new Uint32Array(code.length + 1).fill(code.length)
  let commentEnd = code.length
  let lineEnd = code.length
  for (let index = code.length - 1; index >= 0; index--) {
    const character = code[index]
    if (code[index + 2] === '*' && code[index + 3] === '/') commentEnd = index + 4
    if (character === '\n' || character === '\r') lineEnd = index
    if (character === '/' && code[index + 1] === '*') ends[index] = ends[commentEnd]
    else if (character === '/' && code[index + 1] === '/') ends[index] = ends[lineEnd]
    else ends[index] = character <= ' ' || character === '(' ? ends[index + 1] : index
  }
  return ends
}
