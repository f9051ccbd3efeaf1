import type { Path } from '../common/paths.ts'
import type { Encoding } from '../common/text.ts'
import type { Edit } from './splice.ts'
import { toNative } from '../common/paths.ts'
import { decodeWithMark, detectEncoding } from '../common/text.ts'
import { splice } from './splice.ts'

const { isUtf8 } = process.getBuiltinModule('node:buffer')
const { readFileSync } = process.getBuiltinModule('node:fs')

/** A file's text, with all that is needed to write the same bytes back. */
export interface TextFile {
  path: Path
  bytes: Buffer
  /** The text, without the byte-order mark. */
  text: string
  /** The byte-order mark, or the empty string. */
  mark: string
  /** `latin1` stands for any legacy code page: it keeps each byte, whatever the byte means. */
  encoding: Encoding | 'latin1'
}

export interface Change {
  before: TextFile
  after: TextFile
  /** Whether the file does not exist yet. Then `before` is empty. */
  isNew?: boolean
}

const BYTE_ORDER_MARK = '\uFEFF'
/** The three bytes of the mark in UTF-8, before text in a legacy code page. */
const BYTE_ORDER_MARK_AS_LATIN1 = '\xEF\xBB\xBF'
/** `é`, or one half of `😀` */
const BEYOND_ASCII = /[\u0080-\uFFFF]/g

export const readTextFile = (path: Path): TextFile => toTextFile(path, readFileSync(toNative(path)))

export function toTextFile(path: Path, bytes: Buffer): TextFile {
  const detected = detectEncoding(bytes)
  const isLegacy = detected === 'utf8' && !isUtf8(bytes)
  const whole = isLegacy ? bytes.toString('latin1') : decodeWithMark(bytes)
  const possibleMark = isLegacy ? BYTE_ORDER_MARK_AS_LATIN1 : BYTE_ORDER_MARK
  const mark = whole.startsWith(possibleMark) ? possibleMark : ''
  return { path, bytes, text: whole.slice(mark.length), mark, encoding: isLegacy ? 'latin1' : detected }
}

/**
 * Applies edits to a file. An edit may have non-ASCII letters only inside strings, since they may be written as
 * escapes.
 */
export function withEdits(file: TextFile, edits: readonly Edit[]): TextFile {
  const writable = file.encoding === 'latin1' ? edits.map(inAscii) : edits
  const text = splice(file.text, writable).toString()
  return { ...file, text, bytes: encode(file.mark + text, file.encoding) }
}

function inAscii(edit: Edit): Edit {
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`
  return { ...edit, text: edit.text.replace(BEYOND_ASCII, escape) }
}

function encode(text: string, encoding: TextFile['encoding']): Buffer {
  // Node knows only the little-endian order.
  if (encoding === 'utf16be') return Buffer.from(text, 'utf16le').swap16()
  return Buffer.from(text, encoding)
}
