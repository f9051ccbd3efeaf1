// The tokens of CSS Syntax Level 3. They also work for Sass and Less once line comments are skipped.
import type * as Css from '@csstools/css-tokenizer'
import type { StyleLanguage } from './specifier.ts'
import { isStackOverflow } from '../common/errors.ts'
import { lazy } from '../common/lazy.ts'

export interface StyleToken {
  /** `end` closes a statement or opens a block. */
  type: 'at-keyword' | 'function' | 'word' | 'string' | 'url' | 'end' | 'space' | 'other'
  /** A name or a string with its escapes decoded, or else the text as written. */
  value: string
  start: number
  end: number
}

type Reader = ReturnType<typeof Css.tokenizer>

const css = lazy<typeof Css>('@csstools/css-tokenizer')

const TYPES = new Map<string, StyleToken['type']>([
  ['at-keyword-token', 'at-keyword'],
  ['function-token', 'function'],
  ['ident-token', 'word'],
  ['string-token', 'string'],
  ['url-token', 'url'],
  ['semicolon-token', 'end'],
  ['{-token', 'end'],
  ['}-token', 'end'],
  ['whitespace-token', 'space'],
  ['comment', 'space'],
])

const LINE_BREAK = /[\n\r\f]/
/** `a`, `@a`, `#a`, `1a`, `a\ b` */
const LONG_NAME = /(?:\\[\da-f]{1,6}[ \t\r\n\f]?|\\[^]|[^ \t\r\n\f\\"'(),/:;{}])+|[^]/iy
const REST_OF_LINE = /.*/y
/** What starts a comment of Sass: `//` or `/*`. */
const COMMENT_START = /\/[/*]/y
/** The line breaks and blank lines after a line, and the indentation of the next. */
const UP_TO_NEXT_TEXT = /[ \t\r\n]*/y

export function* styleTokens(code: string, language: StyleLanguage): Generator<StyleToken> {
  let position = code.startsWith('\uFEFF') ? 1 : 0
  let reader: Reader | undefined
  while (position < code.length) {
    const commentEnd = code[position] === '/' && language !== 'css' ? endOfComment(code, position, language) : undefined
    if (commentEnd !== undefined) {
      position = commentEnd
      reader = undefined
      continue
    }
    reader ??= css().tokenizer({ css: code.slice(position) })
    const token = nextToken(reader)
    if (!token) {
      position = endOf(LONG_NAME, code, position)!
      reader = undefined
      continue
    }
    const [name, written, , , data] = token
    if (!written) return
    const endsLine = language === 'sass' && name === css().TokenType.Whitespace && LINE_BREAK.test(written)
    const type = endsLine ? 'end' : (TYPES.get(name) ?? 'other')
    const value = type !== 'other' && data && 'value' in data ? String(data.value) : written
    const start = position
    position += written.length
    yield { type, value, start, end: position }
  }
}

/** The next token. Returns undefined for a name of about 100,000 characters, which overflows the tokenizer's stack. */
function nextToken(reader: Reader): Css.CSSToken | undefined {
  try {
    return reader.nextToken()
  } catch (error) {
    if (isStackOverflow(error)) return undefined
    throw error
  }
}

function endOf(pattern: RegExp, code: string, start: number): number | undefined {
  pattern.lastIndex = start
  return pattern.test(code) ? pattern.lastIndex : undefined
}

/** The end of a comment that Sass or Less has and CSS does not. */
function endOfComment(code: string, start: number, language: StyleLanguage): number | undefined {
  if (endOf(COMMENT_START, code, start) === undefined) return undefined
  const indent = language === 'sass' ? indentBefore(code, start) : undefined
  if (indent === undefined && code[start + 1] !== '/') return undefined
  let end = endOf(REST_OF_LINE, code, start)!
  // In indented Sass, a comment that starts a line includes the lines that are indented below it.
  while (indent !== undefined) {
    const nextText = endOf(UP_TO_NEXT_TEXT, code, end)!
    const nextIndent = nextText > end ? indentBefore(code, nextText) : undefined
    if (nextIndent === undefined || nextIndent <= indent) break
    end = endOf(REST_OF_LINE, code, nextText)!
  }
  return end
}

/** The length of the indentation, if only spaces are on the line before this offset. */
function indentBefore(code: string, offset: number): number | undefined {
  let lineStart = offset
  while (code[lineStart - 1] === ' ' || code[lineStart - 1] === '\t') lineStart--
  return lineStart === 0 || '\r\n\uFEFF'.includes(code[lineStart - 1]) ? offset - lineStart : undefined
}
