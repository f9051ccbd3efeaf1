// The lines around a place in a text, for edits that keep its layout.
import type { Edit } from './splice.ts'
import { LINE_END } from '../common/text.ts'

/** `'  \n'`: spaces and tabs, and the line end if it follows them. */
const REST_OF_LINE = /^([ \t]*)(\r\n?|\n)?/

export const insertAt = (offset: number, text: string): Edit => ({ start: offset, end: offset, text })

/** The first line end in a text. Undefined for a text of one line. */
export const lineEndOf = (text: string): string | undefined => LINE_END.exec(text)?.[0]

export function lineStartAt(text: string, offset: number): number {
  if (!offset) return 0
  const lastLineEnd = Math.max(text.lastIndexOf('\n', offset - 1), text.lastIndexOf('\r', offset - 1))
  return lastLineEnd + 1
}

export function restOfLineAt(text: string, offset: number): { spaces: string; lineEnd: string | undefined } {
  const [, spaces, lineEnd] = REST_OF_LINE.exec(text.slice(offset))!
  return { spaces, lineEnd }
}

export function indentAt(text: string, offset: number): string {
  const beforeOffset = text.slice(lineStartAt(text, offset), offset)
  return restOfLineAt(beforeOffset, 0).spaces
}
