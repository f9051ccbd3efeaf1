import type * as Levenshtein from 'fastest-levenshtein'
import { lazy } from './lazy.ts'

const levenshtein = lazy<typeof Levenshtein>('fastest-levenshtein')

/**
 * The choice with the fewest edits from `word`, ignoring case. Choices that need more than `most` edits are skipped.
 */
export function nearest(word: string, choices: Iterable<string>, most = Infinity): string | undefined {
  let best: string | undefined
  for (const choice of choices) {
    const edits = levenshtein().distance(word.toLowerCase(), choice.toLowerCase())
    if (edits <= most) [best, most] = [choice, edits - 1]
  }
  return best
}
