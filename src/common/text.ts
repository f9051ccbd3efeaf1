export type Encoding = 'utf8' | 'utf16le' | 'utf16be'

/** CRLF, CR or LF. */
export const LINE_END = /\r\n?|\n/
/** In `a.b(c)`, the dot and the brackets. */
const REGEXP_SYNTAX = /[\\^$.*+?()[\]{}|]/g

/**
 * Detects the encoding by the byte-order mark. Without one, a zero byte beside the first ASCII character means UTF-16.
 */
export function detectEncoding(bytes: Buffer): Encoding {
  if (bytes.length < 2 || bytes.length % 2) return 'utf8'
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && !bytes[1])) return 'utf16le'
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (!bytes[0] && bytes[1])) return 'utf16be'
  return 'utf8'
}

/** Decodes a file. A byte-order mark stays as the first character. */
export function decodeWithMark(bytes: Buffer): string {
  const encoding = detectEncoding(bytes)
  return encoding === 'utf16be' ? Buffer.from(bytes).swap16().toString('utf16le') : bytes.toString(encoding)
}

const withoutMark = (text: string): string => (text[0] === '\uFEFF' ? text.slice(1) : text)

export const decode = (bytes: Buffer): string => withoutMark(decodeWithMark(bytes))

export const escapeRegExp = (text: string): string => text.replace(REGEXP_SYNTAX, '\\$&')
