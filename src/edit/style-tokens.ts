// The tokens of CSS Syntax Level 3, which also serve for Sass and Less once their line comments are left out.
import type * as Css from '@csstools/css-tokenizer'
import type { StyleLanguage } from './specifier.ts'
import { lazy } from '../core/lazy.ts'

export interface StyleToken {
  /** `end` closes a statement or opens a block. */
  type: 'at-keyword' | 'function' | 'word' | 'string' | 'url' | 'end' | 'space' | 'other'
  /** A name or a string with its escapes decoded, or else the text as written. */
  value: string
  start: number
  end: number
}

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
const REST_OF_LINE = /.*/y
/** A comment that starts a line of indented Sass, with the deeper lines below it. */
const INDENTED_COMMENT = /(?<=^([ \t]*))\/[/*].*(?:[\r\n]+(?:[ \t]*[\r\n]+)*\1[ \t].*)*/my

export function* styleTokens(code: string, language: StyleLanguage): Generator<StyleToken> {
  let offset = code.startsWith('\uFEFF') ? 1 : 0
  let reader = css().tokenizer({ css: code.slice(offset) })
  while (!reader.endOfFile()) {
    const [name, written, first, , data] = reader.nextToken()
    const start = offset + first
    const comment = written[0] === '/' && language !== 'css' ? commentAt(code, start, language) : undefined
    if (comment) {
      offset = start + comment.length
      reader = css().tokenizer({ css: code.slice(offset) })
      continue
    }
    const endsLine = language === 'sass' && name === css().TokenType.Whitespace && LINE_BREAK.test(written)
    const type = endsLine ? 'end' : (TYPES.get(name) ?? 'other')
    const value = type !== 'other' && data && 'value' in data ? String(data.value) : written
    yield { type, value, start, end: start + written.length }
  }
}

/** A comment that CSS does not have. */
function commentAt(code: string, start: number, language: StyleLanguage): string | undefined {
  const textOf = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = start
    return pattern.exec(code)?.[0]
  }
  const indented = language === 'sass' ? textOf(INDENTED_COMMENT) : undefined
  return indented ?? (code.startsWith('//', start) ? textOf(REST_OF_LINE) : undefined)
}
