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

/** How many names on each side of a word are compared with it, in each of the two sorted lists. */
const NEIGHBOURS = 25

const reversed = (text: string): string => [...text].reverse().join('')

/**
 * Many choices, prepared for many words. A typo leaves the start or the end of a name intact. So in a long list, only the
 * names that sort next to the word, read forward or backward, are compared with it.
 */
export class Choices {
  private sorted: [key: string, index: number][][] | undefined

  constructor(private readonly names: readonly string[]) {}

  nearest(word: string, most: number): string | undefined {
    const { names } = this
    if (names.length <= 8 * NEIGHBOURS) return nearest(word, names, most)
    const keysOf = (name: string): string[] => [name.toLowerCase(), reversed(name.toLowerCase())]
    this.sorted ??= [0, 1].map(direction =>
      names
        .map((name, index): [string, number] => [keysOf(name)[direction], index])
        .sort(([a], [b]) => (a < b ? -1 : Number(a > b))),
    )
    const close = keysOf(word).flatMap((key, direction) => neighboursOf(key, this.sorted![direction]))
    return nearest(
      word,
      close.sort((a, b) => a - b).map(index => names[index]),
      most,
    )
  }
}

function neighboursOf(key: string, sorted: [key: string, index: number][]): number[] {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if (sorted[middle][0] < key) low = middle + 1
    else high = middle
  }
  return sorted.slice(Math.max(0, low - NEIGHBOURS), low + NEIGHBOURS).map(([, index]) => index)
}
