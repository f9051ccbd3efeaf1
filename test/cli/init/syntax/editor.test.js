import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Editor } from '../../../../src/cli/init/syntax/editor.ts'
import { Script } from '../../../../src/cli/init/syntax/script.ts'
import { toTextFile } from '../../../../src/edit/text-file.ts'
import { runs, timeout } from '../../../edit/runs.js'

const COMMENTS = /\/\* c, \] \*\/|\/\/ c "/g

const gap = fc
  .array(fc.constantFrom(' ', '\n', '\r\n', '\t', '/* c, ] */', '// c "\n'), { maxLength: 3 })
  .map(parts => parts.join(''))
const item = fc.record({ before: gap, inside: gap, after: gap, isRemoved: fc.boolean() })
const addition = fc.constantFrom('none', 'first', 'last')

test('a list stays strict JSON and keeps its comments, whatever is removed and added', { timeout }, () => {
  const property = fc.property(fc.array(item, { maxLength: 4 }), gap, addition, (items, end, position) => {
    const members = items.map(({ before, inside, after }, index) => `${before}[${inside}${index}]${after}`)
    const text = `[${members.join(',')}${end}]`
    const script = new Script('/a.json', toTextFile('/a.json', Buffer.from(text)))
    const editor = new Editor(script)
    const list = script.root
    for (const [index, { isRemoved }] of items.entries())
      if (isRemoved) editor.remove({ list, member: list.elements[index] })
    if (position !== 'none') editor.add(list, '"new"', position === 'last' ? list.elements.at(-1) : undefined)
    const edited = editor.finish().text

    const values = JSON.parse(edited.replace(/\/\* c, \] \*\/|\/\/.*/g, '')).flat()
    expect(values.filter(value => value !== 'new')).toEqual([...items.keys()].filter(index => !items[index].isRemoved))
    expect(values.includes('new')).toBe(position !== 'none')
    expect(edited.match(COMMENTS)).toEqual(text.match(COMMENTS))
  })
  fc.assert(property, runs(300, 30_000))
})
