// In MDX, a paragraph that starts with `import` or `export` in the first column is code.
// It ends at the first blank line at which it is whole.
import { parse } from './parse.ts'
import { ParseFailure } from './specifier.ts'

interface Span {
  start: number
  end: number
}

const LINE = /^.*$(?:\r\n?|\n)?/gm
/** `import { A } from 'a'`, `export const a = 1` */
const STATEMENT = /^(?:import|export) /
/** Three or more backticks or tildes that open a code block, as in "```js" or "- ~~~". */
const OPENING_FENCE = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?!.*`)|~{3,})/
/** `# Title`, which needs no blank line after it. */
const HEADING = /^#{1,6}\s/

export function mdxScripts(code: string): Span[] {
  const lines = Array.from(code.matchAll(LINE), ({ 0: text, index }) => ({ text, start: index }))
  const texts = lines.map(({ text }) => text)
  const scripts: Span[] = []
  let isInParagraph = false
  for (let index = 0; index < lines.length; index++) {
    const { text, start } = lines[index]
    const closes = closerOf(text, index === 0)
    if (closes) {
      do index++
      while (index < lines.length && !closes(texts[index]))
      isInParagraph = false
    } else if (!isInParagraph && STATEMENT.test(text.replace('\uFEFF', ''))) {
      index = endOfScript(texts, index)
      scripts.push({ start, end: lines[index]?.start ?? code.length })
    } else {
      isInParagraph = !isBlank(text) && !HEADING.test(text)
    }
  }
  return scripts
}

const isBlank = (line: string): boolean => line.trim() === ''

/** If the line opens front matter, a code block or a comment: the test for the line that closes it. */
function closerOf(line: string, isFirst: boolean): ((line: string) => boolean) | undefined {
  if (isFirst && line.trim() === '---') return later => later.trim() === '---'
  const fence = OPENING_FENCE.exec(line)?.[1]
  if (fence) return later => later.trim().startsWith(fence) && isBlank(later.replaceAll(fence[0], ''))
  if (line.trimStart().startsWith('{/*') && !line.includes('*/')) return later => later.includes('*/')
}

/** The index of the line after the script. One that is never whole ends with its first paragraph. */
function endOfScript(lines: string[], first: number): number {
  let firstBreak: number | undefined
  for (let index = first + 1; index <= lines.length; index++) {
    if (index < lines.length && !isBlank(lines[index])) continue
    firstBreak ??= index
    if (parses(lines.slice(first, index).join(''))) return index
  }
  return firstBreak!
}

function parses(script: string): boolean {
  try {
    parse(script, 'jsx', 0)
    return true
  } catch (error) {
    if (error instanceof ParseFailure) return false
    throw error
  }
}
