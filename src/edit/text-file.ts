import type { Encoding } from '../core/disk/text.ts'
import type { Edit } from './splice.ts'
import { isUtf8 } from 'node:buffer'
import { readFileSync } from 'node:fs'
import { decodeWithMark, detectEncoding } from '../core/disk/text.ts'
import { splice } from './splice.ts'

/** A file's text, with all that is needed to write the same bytes back. */
export interface TextFile {
  /** Native. */
  path: string
  bytes: Buffer
  /** Without the byte-order mark. */
  text: string
  mark: string
  /** `latin1` stands for any legacy code page: it keeps each byte, whatever the byte means. */
  encoding: Encoding | 'latin1'
}

export const readTextFile = (path: string): TextFile => toTextFile(path, readFileSync(path))

export function toTextFile(path: string, bytes: Buffer): TextFile {
  const detected = detectEncoding(bytes)
  const encoding = detected === 'utf8' && !isUtf8(bytes) ? 'latin1' : detected
  const whole = encoding === 'latin1' ? bytes.toString(encoding) : decodeWithMark(bytes)
  const mark = [encoding === 'latin1' ? '\xEF\xBB\xBF' : '\uFEFF'].find(candidate => whole.startsWith(candidate)) ?? ''
  return { path, bytes, text: whole.slice(mark.length), mark, encoding }
}

/** Letters beyond ASCII may stand only inside the strings of an edit, where an escape means the same. */
export function withEdits(file: TextFile, edits: readonly Edit[]): TextFile {
  const { encoding, mark } = file
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`
  const writable =
    encoding === 'latin1'
      ? edits.map(edit => ({ ...edit, text: edit.text.replace(/[\u0080-\uFFFF]/g, escape) }))
      : edits
  const text = splice(file.text, writable).toString()
  return {
    ...file,
    text,
    bytes: encoding === 'utf16be' ? Buffer.from(mark + text, 'utf16le').swap16() : Buffer.from(mark + text, encoding),
  }
}
