import { expect, test } from 'vitest'
import { Choices } from '../../src/common/nearest.ts'

test.for(['xconNumber4711Small', 'IconNmber4711Small', 'IconNumber4711Smal', 'iconnumber4711small'])(
  'a long list still gives the name that %s was meant to be',
  word => {
    const names = Array.from({ length: 8000 }, (_, index) => `IconNumber${index}Small`)
    expect(new Choices(names).nearest(word, 2)).toBe('IconNumber4711Small')
  },
)
