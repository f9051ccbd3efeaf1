// In MDX, a paragraph that starts with `import` or `export` in the first column is code. It ends at the first blank
// line where the code is complete.
import { failureOf } from './parse.ts'

interface Span {
  start: number
  end: number
}

interface Line {
  text: string
  start: number
}

/**
 * The least number of characters that one file may have parsed. It is enough for a script of 30 kB with 200 blank
 * lines.
 */
const MIN_BUDGET = 3_000_000

const LINE = /^.*$(?:\r\n?|\n)?/gm
/** `import { A } from 'a'`, `export const a = 1` */
const STATEMENT = /^(?:import|export) /
/** Three or more backticks or tildes that open a code block, as in "```js" or "- ~~~". */
const OPENING_FENCE = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?![^\n`]*`)|~{3,})/
/** `# Title`, which needs no blank line after it. */
const HEADING = /^#{1,6}\s/

export function mdxScripts(code: string): Span[] {
  const lines = Array.from(code.matchAll(LINE), ({ 0: text, index }) => ({ text, start: index }))
  const endOfScript = createScriptEndFinder(code, lines)
  const scripts: Span[] = []
  let isInParagraph = false
  for (let index = 0; index < lines.length; index++) {
    const { text, start } = lines[index]
    const closes = closerOf(text, index === 0)
    if (closes) {
      do index++
      while (index < lines.length && !closes(lines[index].text))
      isInParagraph = false
    } else if (!isInParagraph && STATEMENT.test(text.replace('\uFEFF', ''))) {
      index = endOfScript(index)
      scripts.push({ start, end: lines[index]?.start ?? code.length })
    } else {
      isInParagraph = !isBlank(text) && !HEADING.test(text)
    }
  }
  return scripts
}

const isBlank = (line: string): boolean => line.trim() === ''

/** If the line opens front matter, a code block or a comment, returns the test for the line that closes it. */
function closerOf(line: string, isFirst: boolean): ((line: string) => boolean) | undefined {
  if (isFirst && line.trim() === '---') return later => later.trim() === '---'
  const fence = OPENING_FENCE.exec(line)?.[1]
  if (fence) return later => later.trim().startsWith(fence) && isBlank(later.replaceAll(fence[0], ''))
  if (line.trimStart().startsWith('{/*') && !line.includes('*/')) return later => later.includes('*/')
}

/**
 * Returns a function that finds the line after a script. A script that is never complete ends with its first paragraph.
 * Each try parses from the script's start, so all tries in a file share one budget.
 */
function createScriptEndFinder(code: string, lines: Line[]): (first: number) => number {
  let budget = MIN_BUDGET + code.length * 4
  return first => {
    let firstBreak: number | undefined
    for (let index = first + 1; index <= lines.length; index++) {
      if (index < lines.length && !isBlank(lines[index].text)) continue
      firstBreak ??= index
      if (budget < 0) break
      const script = code.slice(lines[first].start, lines[index]?.start)
      budget -= script.length
      if (!failureOf(script, 'jsx')) return index
    }
    return firstBreak!
  }
}
