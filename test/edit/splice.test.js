import fc from 'fast-check'
import { expect, test } from 'vitest'
import { applyEdits, splice } from '../../src/edit/splice.ts'
import { runs } from './runs.js'

test('edits in any order give the same text with a source map and without', () => {
  const piece = fc.record({ kept: fc.string({ minLength: 1 }), old: fc.string(), text: fc.string(), rank: fc.nat() })
  fc.assert(
    fc.property(fc.array(piece), fc.string(), (pieces, rest) => {
      let code = ''
      const edits = pieces.map(({ kept, old, text, rank }) => {
        code += kept + old
        return { start: code.length - old.length, end: code.length, text, rank }
      })
      edits.sort((a, b) => a.rank - b.rank)
      const expected = pieces.map(({ kept, text }) => kept + text).join('') + rest
      expect(applyEdits(code + rest, edits)).toBe(expected)
      expect(splice(code + rest, edits).toString()).toBe(expected)
    }),
    runs(100, 5000),
  )
})
