import fc from 'fast-check'
import { expect, test } from 'vitest'
import { parseJson } from '../../src/common/json.ts'
import { removeJson, setJson } from '../../src/edit/json.ts'
import { toTextFile } from '../../src/edit/text-file.ts'
import { runs, timeout } from './runs.js'

const fileOf = text => toTextFile('a.json', Buffer.from(text))

test.each([
  ['', '{\n  "a": {\n    "b": [1]\n  }\n}\n'],
  ['{"x":1}', '{"x":1, "a": {"b":[1]}}'],
  ['{\r\n\t"x": 1 // x\r\n}', '{\r\n\t"x": 1, // x\r\n\t"a": {\r\n\t\t"b": [1]\r\n\t}\r\n}'],
  ['{\n    "a": {},\n}', '{\n    "a": {\n        "b": [1]\n    },\n}'],
  ['{ "a": { "b": 0 }, "a": { "c": 0, } }', '{ "a": { "b": 0 }, "a": { "c": 0, "b": [1], } }'],
])('sets a value in the style of %j', (before, after) => {
  expect(setJson(fileOf(before), [[['a', 'b'], [1]]]).text).toBe(after)
})

test.each([
  ['{ "a": 1, "x": 1 }', '{ "x": 1 }'],
  ['{\n  "x": 1, // x\n  "a": 1\n}', '{\n  "x": 1 // x\n}'],
  ['{\n  // before\n  "a": 1, // after\n  "x": 1,\n  "a": 2,\n}', '{\n  // before\n  // after\n  "x": 1,\n}'],
  ['{\n  "a": {\n    // inside\n    "b": 1\n  },\n  "x": 1\n}', '{\n  // inside\n  "x": 1\n}'],
])('removes a key from %j', (before, after) => {
  expect(removeJson(fileOf(before), [['a']]).text).toBe(after)
})

const gap = fc
  .array(fc.constantFrom(' ', '\n', '\r\n', '\t', '/* c, } */', '// c "\n'), { maxLength: 3 })
  .map(parts => parts.join(''))
const key = fc.constantFrom('a', 'b', 'c')
const objectOf = value =>
  fc
    .tuple(fc.array(fc.tuple(gap, key, gap, gap, value, gap), { maxLength: 3 }), fc.boolean(), gap)
    .map(
      ([entries, comma, end]) =>
        `{${entries.map(([a, name, b, c, item, d]) => `${a}"${name}"${b}:${c}${item}${d}`).join(',')}${comma && entries.length ? ',' : ''}${end}}`,
    )
const comments = text => text.match(/\/\* c, \} \*\/|\/\/ c "/g) ?? []
const dataOf = text => JSON.parse(JSON.stringify(parseJson(text, 'a.json').data))

test('many edits at once give the data that one after another gives', () => {
  const setting = fc.tuple(fc.array(key, { minLength: 1, maxLength: 3 }), fc.constantFrom('new', ['y'], { z: 1 }))
  fc.assert(
    fc.property(objectOf(objectOf(fc.constantFrom('1', '["x"]'))), fc.array(setting), (text, settings) => {
      for (const [edit, items] of [
        [setJson, settings],
        [removeJson, settings.map(([path]) => path)],
      ]) {
        const inTurn = items.reduce((file, item) => edit(file, [item]), fileOf(text))
        expect(dataOf(edit(fileOf(text), items).text)).toEqual(dataOf(inTurn.text))
      }
    }),
    runs(300, 30_000),
  )
})

test(
  'an edit changes one value and loses no comment, however the file is laid out',
  () => {
    fc.assert(
      fc.property(objectOf(objectOf(fc.constantFrom('1', '["x"]'))), key, key, (text, outer, inner) => {
        const data = dataOf(text)
        const without = object => Object.fromEntries(Object.entries(object).filter(([name]) => name !== inner))
        for (const [edited, expected] of [
          [setJson(fileOf(text), [[[outer, inner], 'new']]), { ...data, [outer]: { ...data[outer], [inner]: 'new' } }],
          [
            removeJson(fileOf(text), [[outer, inner]]),
            { ...data, ...(data[outer] && { [outer]: without(data[outer]) }) },
          ],
          [removeJson(fileOf(text), [[inner]]), without(data)],
        ]) {
          expect(dataOf(edited.text)).toEqual(expected)
          expect(comments(edited.text)).toEqual(comments(text))
        }
      }),
      runs(300, 30_000),
    )
  },
  timeout,
)
