// The tokens of a script, for checks that must work without the parser.
import type JsTokens from 'js-tokens'
import { lazy } from '../common/lazy.ts'

const jsTokens = lazy<typeof JsTokens>('js-tokens')

/** Types of token that mean nothing to the grammar. */
export const TRIVIA = /Comment|WhiteSpace|JSXText/

export function tokensOf(code: string, mayHoldJsx: boolean): Iterable<{ type: string; value: string }> {
  return mayHoldJsx ? jsTokens()(code, { jsx: true }) : jsTokens()(code)
}

/** The texts of the tokens, without spaces, line breaks and comments. */
export function significantTokens(code: string): string[] {
  return [...tokensOf(code, false)].flatMap(({ type, value }) => (TRIVIA.test(type) || !value.trim() ? [] : value))
}
