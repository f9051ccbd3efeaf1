import { AliasError } from '../common/errors.ts'
import { nearest } from '../common/nearest.ts'
import { quote } from './terminal.ts'

/** The error for a word on the command line that is not one of `choices`. */
export function unknown(what: string, word: string, choices: string[]): AliasError {
  const letters = word.replaceAll('-', '').length
  // Two edits turn any short word into any other, so short words allow fewer.
  const similar = nearest(word, choices, Math.min(2, letters - 2))
  const hint = similar ? `Did you mean "${similar}"?` : `Choose from: ${choices.join(', ')}.`
  return new AliasError(`Unknown ${what} ${quote(word)}. ${hint}`)
}
