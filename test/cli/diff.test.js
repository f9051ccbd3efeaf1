import { applyPatch, createTwoFilesPatch } from 'diff'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { hunksOf } from '../../src/cli/diff.ts'

const text = fc
  .array(fc.constantFrom('a\n', 'b\n', 'c\n', 'd\n', '\n', 'e'), { maxLength: 30, size: 'max' })
  .map(lines => lines.join(''))

test('applying the diff gives the new text', () => {
  fc.assert(
    fc.property(text, text, (before, after) => {
      const patch = ['--- a', '+++ b', ...hunksOf(before, after), ''].join('\n')
      expect(applyPatch(before, patch)).toBe(after)
    }),
    { seed: 1, numRuns: 500 },
  )
})

test.for([[0], [3, 8], [3, 9], [19]])("it is the library's diff for a change in the lines %i and %i", changed => {
  const lines = Array.from({ length: 20 }, (_, index) => `line ${index}\n`)
  const [before, after] = [lines, lines.map((line, index) => (changed.includes(index) ? `new ${line}` : line))].map(
    all => all.join(''),
  )
  const patch = createTwoFilesPatch('a', 'b', before, after, undefined, undefined, { context: 2 })
  expect(`${hunksOf(before, after).join('\n')}\n`).toBe(patch.slice(patch.indexOf('@@')))
})
