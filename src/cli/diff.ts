// A unified diff whose cost grows in step with the text, also if thousands of lines change.
import { diffArrays } from 'diff'

const CONTEXT = 2
/** The place after each line end. */
const AFTER_LINE = /(?<=\n)/

/** One line of the diff. `before` and `after` count the lines of each text that come before it. */
interface Row {
  sign: ' ' | '-' | '+'
  text: string
  before: number
  after: number
}

/** The lines of the diff, without the names of the files. */
export function hunksOf(before: string, after: string): string[] {
  const rows = rowsOf(...([before, after].map(text => (text ? text.split(AFTER_LINE) : [])) as [string[], string[]]))
  const hunks: Row[][] = []
  let end = -1
  for (const [index, { sign }] of rows.entries()) {
    if (sign === ' ') continue
    const start = Math.max(0, index - CONTEXT)
    if (start > end) hunks.push([])
    const next = Math.min(rows.length, index + CONTEXT + 1)
    hunks.at(-1)!.push(...rows.slice(Math.max(start, end), next))
    end = next
  }
  return hunks.flatMap(hunk => [headerOf(hunk), ...hunk.flatMap(linesOf)])
}

/**
 * Pairs the lines of two texts. The library's time grows with the square of the changed lines. So, as in Git, it never sees a
 * line that only one text has: that line is changed for sure.
 */
function rowsOf(before: string[], after: string[]): Row[] {
  const sharedIn = (lines: string[], others: Set<string>): number[] =>
    [...lines.keys()].filter(index => others.has(lines[index]))
  const [left, right] = [sharedIn(before, new Set(after)), sharedIn(after, new Set(before))]
  const parts = diffArrays(
    left.map(index => before[index]),
    right.map(index => after[index]),
  )
  const rows: Row[] = []
  const at = { before: 0, after: 0 }
  const changeUpTo = (endBefore: number, endAfter: number): void => {
    for (; at.before < endBefore; at.before++) rows.push({ sign: '-', text: before[at.before], ...at })
    for (; at.after < endAfter; at.after++) rows.push({ sign: '+', text: after[at.after], ...at })
  }
  const seen = { left: 0, right: 0 }
  for (const { added, removed, value } of parts) {
    for (const text of value) {
      if (!added && !removed) {
        changeUpTo(left[seen.left], right[seen.right])
        rows.push({ sign: ' ', text, before: at.before++, after: at.after++ })
      }
      if (!added) seen.left++
      if (!removed) seen.right++
    }
  }
  changeUpTo(before.length, after.length)
  return rows
}

function headerOf(hunk: Row[]): string {
  const rangeOf = (side: 'before' | 'after', otherSign: Row['sign']): string => {
    const { length } = hunk.filter(({ sign }) => sign !== otherSign)
    // An empty range names the line before it.
    return `${hunk[0][side] + (length ? 1 : 0)},${length}`
  }
  return `@@ -${rangeOf('before', '+')} +${rangeOf('after', '-')} @@`
}

const linesOf = ({ sign, text }: Row): string[] =>
  text.endsWith('\n') ? [sign + text.slice(0, -1)] : [sign + text, '\\ No newline at end of file']
