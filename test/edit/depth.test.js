import { expect, test } from 'vitest'
import { MOST_LEVELS } from '../../src/edit/depth.ts'
import { findSpecifiers } from '../../src/edit/find.ts'
import { TooDeep } from '../../src/edit/specifier.ts'

const namesIn = (code, file = 'a.tsx') => findSpecifiers(`import 'a'\n${code}`, file).map(({ text }) => text)
const nested = (open, middle, close = '') => [
  open + middle + close,
  count => open.repeat(count) + middle + close.repeat(count),
]

test.for([
  nested("if (a === 1) return ';'\nelse ", 'b'),
  nested('if (a) { b } else ', '{ c }'),
  nested('if (a)\n', 'b'),
  nested('a > 1 ? b : ', 'c'),
  nested('a => ', 'b'),
  nested('a = ', 'b'),
  nested('[', '', ']'),
  nested('f(function () { ', '', '})'),
  nested('<a b="c">', '', '</a>'),
  nested('`${', 'a', '}`'),
  nested("'a,' + ", "'b'"),
  nested('', 'a', '\n.b()'),
  nested('!', 'a'),
])('%s is read as far as the parser can follow, and refused beyond', ([, codeOf]) => {
  expect(namesIn(codeOf(MOST_LEVELS / 3))).toEqual(['a'])
  // Any depth that is not refused must leave this process alive.
  for (let count = MOST_LEVELS / 2; count < 200_000; count *= 2) {
    try {
      expect(namesIn(codeOf(count))).toEqual(['a'])
    } catch (error) {
      expect(error).toBeInstanceOf(TooDeep)
    }
  }
  expect(() => namesIn(codeOf(200_000))).toThrow(`nests deeper than ${MOST_LEVELS} levels`)
})

const many = line => Array.from({ length: 5000 }, (_, index) => line(index)).join('\n')

test.for([
  ['statements without semicolons', many(index => `const a${index} = b ? c : [d]`)],
  ['`if` statements', many(() => 'if (a) { b }')],
  ['`if` statements without braces', many(() => 'if (a)\n  b()')],
  ['loops', many(() => 'do { a } while (b);')],
  ['cases', `switch (a) {${many(index => `case ${index}:`)} }`],
  ['members of a type', `interface A {${many(index => `'a${index}': B<C<D>>`)}}`],
  ['a union', `type A = ${many(index => `| B<${index}>`)}`],
  ['an object', `export default {${many(index => `a${index}: () => b,`)}}`],
  ['markup', `export default <svg>${many(() => `<g a="b" c={d}>It's (<path /></g>`)}</svg>`],
  ['a template', `export default \`${many(() => '(${a ? b : c}')}\``],
  ['text that looks like code', many(() => `a('(((', /[(]/) // {{{`)],
])('a long file is not a deep one: %s', ([, code]) => {
  expect(namesIn(code)).toEqual(['a'])
})
