import { createResolver } from 'unplugin-aliases/core'
import { describe, expect, test, vi } from 'vitest'
import { Engine } from '../../../src/core/engine.ts'
import { describeMiss } from '../../../src/core/diagnostics/miss.ts'
import { createProject, markers } from '../../support/project.js'

const utf16 = text => Buffer.from(text, 'utf16le')

const SAVED_AS = {
  'a byte-order mark': text => `\uFEFF${text}`,
  'UTF-16': text => utf16(`\uFEFF${text}`),
  'UTF-16 without a mark': utf16,
  'big-endian UTF-16': text => utf16(`\uFEFF${text}`).swap16(),
  CRLF: text => text.replaceAll('\n', '\r\n'),
  comments: text => text.replace('{\n', '{ // note\n/* "more": "}" */'),
  'trailing commas': text => text.replace(/(["\]}])\n(\s*[\]}])/g, '$1,\n$2'),
  'no-break spaces': text => text.replace(/^ +/gm, spaces => '\u00A0'.repeat(spaces.length)),
  'a duplicate key': text => text.replace(/("#é": )/, '$1["./wrong.js"],\n$1'),
}

const json = value => JSON.stringify(value, null, 2)
const paths = json({ compilerOptions: { paths: { '#é': ['./right.js'] } } })
const map = json({ imports: { '#é': './right.js' } })
const FILES = [
  ['tsconfig.json', paths],
  ['jsconfig.json', paths],
  ['package.json', map],
  ['map.json', map],
  ['index.html', `<script type="importmap">${map}</script>`],
]

function reach(name, content, folder) {
  const project = createProject({ [name]: content, ...markers('right.js', 'wrong.js') }, { folder })
  const result = createResolver({
    root: project.root,
    importMap: /^(?:map|index)/.test(name) ? name : undefined,
  }).resolve('#é', project.path('main.js'))
  return result && project.relative(result.path)
}

describe.each(FILES)('%s', (name, text) => {
  test.for(Object.keys(SAVED_AS))("with %s gives the clean file's result", form => {
    expect(reach(name, SAVED_AS[form](text))).toBe('right.js')
  })

  test.for([
    'my app',
    'c# 100%',
    '%41 [id] $& $1',
    'проект 项目',
    '(a){b}+^',
    ...(process.platform === 'win32' ? [] : ['what? *']),
  ])('in the folder %s', folder => {
    expect(reach(name, text, folder)).toBe('right.js')
  })

  test('with no content declares nothing', () => {
    if (name === 'index.html') expect(() => reach(name, '')).toThrow('has no <script type="importmap">')
    else expect(reach(name, ' \n')).toBeUndefined()
  })

  test('cut short is refused at its end', () => {
    expect(() => reach(name, text.replace(/\}(<\/script>)?$/, '$1'))).toThrow(
      new RegExp(`${name}:\\d+:1: Invalid JSON: close brace expected`),
    )
  })
})

test('a repeated compilerOptions adds up, as in TypeScript', () => {
  expect(reach('tsconfig.json', paths.replace(/\}$/, ', "compilerOptions": { "strict": true } }'))).toBe('right.js')
})

test('a legacy code page is named as the cause where it garbles a rule', () => {
  const project = createProject({
    'tsconfig.json': Buffer.from(json({ compilerOptions: { paths: { é: ['./a.js'], '#a': ['./é.js'] } } }), 'latin1'),
    ...markers('é.js'),
  })
  const warn = vi.fn()
  expect(describeMiss(new Engine({ root: project.root }, { warn }), '#a', project.path('main.ts'))).toContain(
    'not saved as UTF-8',
  )
  expect(warn.mock.calls).toEqual([
    [expect.objectContaining({ line: 4, message: expect.stringContaining('not saved as UTF-8') })],
  ])
})
