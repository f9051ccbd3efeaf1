// The scanners that we wrote, on text that nobody would. None may throw anything but our own error, and none may hang.
import vm from 'node:vm'
import fc from 'fast-check'
import { parseSync } from 'oxc-parser'
import { describe, expect, test } from 'vitest'
import { quotedNames } from '../../src/edit/quoted-names.ts'
import { findSpecifiers } from '../../src/edit/find.ts'
import { ParseFailure } from '../../src/edit/specifier.ts'
import { findStyleSpecifiers } from '../../src/edit/styles.ts'
import { runs, timeout } from './runs.js'

const SCRIPT = `import a from '@/a'
/** @import { B } from '@/b' @type {import('@/c').C} */
export * from /* why */ "@/d"
const e = await import(
  // why
  \`@/e/\${name}.js\`
)
if (e) require('@/f/' + name)
else try { new URL(\`@/g/\${name}\`, import.meta.url) } catch {}
`
const STYLE = `@use '@/a' as a;
// a comment
  that goes on
/* another */
@import (optional) url( "@/b" ), '@/c';
@import d, e/f
p { background: url(@/g\\).png), image-set('h' 1x); composes: i from '@/i'; color: #{$j} }
`
const MARKUP = `---\n${SCRIPT}---\n<!-- a -->\n<script lang="ts">${SCRIPT}</script>\n<template><b /></template>\n<style lang="sass">${STYLE}</style>\n`
const MDX = `# Title\n\n${SCRIPT}\n\`\`\`js\nimport b from 'b'\n\`\`\`\n\n{/* a\n*/}\n`

const SCRIPT_PIECES = ['import(', 'import ', 'from/*', 'from//', 'require(', 'URL(`a', '/** @type {', '/** @import ']
const NESTING = [
  'if(a)b;else ',
  'a?b:',
  'a=>',
  'a=',
  'a+',
  '.b()',
  '<a>',
  'A<',
  '`${',
  '{a:',
  'new ',
  'a:',
  'if(a)\n',
  'f(()=>{',
]
const STYLE_PIECES = [
  '// a\n',
  '/* a\n',
  'url(',
  'url(a ',
  '@import ',
  "@import 'a',",
  "'a' ",
  ' \r\n',
  '#{',
  'a(',
  '\\/',
  '\\61 ',
]
const MARKUP_PIECES = ['<!--', '<!---->', '---\n', '<script>', '<style>', '<a ', '<b>', '</b>', '<template>']
const MDX_PIECES = ['import {\n\n', 'export a\n\n', '```', '{/*\n', '- ']
const CHARACTERS = [...' \t\n\r/*\\\'"`()[]{}<>@#$-!.,:;=a\0\uFEFF\uD800']

const inFile = (find, file) => code => find(code, file)
const styles = language => [inFile(findStyleSpecifiers, `a.${language}`), STYLE, STYLE_PIECES]
const component = file => [
  code => [...findStyleSpecifiers(code, file), ...findSpecifiers(code, file)],
  MARKUP,
  MARKUP_PIECES,
]

/** Each with a valid text, and the pieces that it gives a meaning. */
const SCANNERS = {
  css: styles('css'),
  scss: styles('scss'),
  sass: styles('sass'),
  less: styles('less'),
  vue: component('a.vue'),
  svelte: component('a.svelte'),
  astro: component('a.astro'),
  mdx: [inFile(findSpecifiers, 'a.mdx'), MDX, MDX_PIECES],
  js: [inFile(findSpecifiers, 'a.js'), SCRIPT, [...SCRIPT_PIECES, ...NESTING]],
  ts: [inFile(findSpecifiers, 'a.ts'), SCRIPT, [...SCRIPT_PIECES, ...NESTING]],
  'quoted and computed names': [quotedNames, SCRIPT, SCRIPT_PIECES],
  'the head of a script': [
    code => findSpecifiers(code.slice(0, quotedNames(code).findLast(name => !name.isCall)?.end), 'a.js'),
    SCRIPT,
    SCRIPT_PIECES,
  ],
}

// At this length, a scanner that is linear ends long before the cap, and one that is quadratic long after it.
const RUN_LENGTH = process.env.LONG ? 1_000_000 : 300_000
const CAP_MS = 20_000

/** `vm` can stop even a regular expression. */
function expectToCope(scan, code) {
  try {
    const found = vm.runInNewContext('scan(code)', { scan, code }, { timeout: CAP_MS })
    expect(found.filter(({ start = 0, end }) => !(start >= 0 && start <= end && end <= code.length))).toEqual([])
  } catch (error) {
    if (!(error instanceof ParseFailure)) throw error
  }
}

const runOf = piece => piece.repeat(RUN_LENGTH / piece.length)

/** oxc is not ours, and takes time for the whole source with each error that it recovers from. */
const floodsParser = piece =>
  ['', 'a = ', 'a = <b>'].some(start =>
    ['jsx', 'ts'].some(lang => parseSync('a', start + piece.repeat(40), { lang }).errors.length > 10),
  )

describe.for(Object.entries(SCANNERS))('%s', ([, [scan, valid, pieces]]) => {
  const piece = fc.constantFrom(...pieces, ...CHARACTERS)
  const offset = fc.nat(valid.length)

  test('finds names in the valid text', () => {
    expect(scan(valid).length).toBeGreaterThan(2)
  })

  test('random and mutated text', { timeout }, () => {
    const random = fc.array(piece, { maxLength: 60, size: 'max' }).map(parts => parts.join(''))
    const mutation = fc.tuple(offset, fc.nat(8), fc.oneof(piece, fc.string({ unit: 'binary', maxLength: 3 })))
    const mutate = (text, [at, removed, added]) => text.slice(0, at) + added + text.slice(at + removed)
    const mutated = fc.array(mutation, { minLength: 1, maxLength: 5 }).map(list => list.reduce(mutate, valid))
    fc.assert(
      fc.property(fc.oneof(random, mutated), code => expectToCope(scan, code)),
      runs(200, 5000),
    )
  })

  test.for(pieces)('a long run of %j', text => expectToCope(scan, runOf(text)))

  test('a long run anywhere in the text', { timeout }, () => {
    const repeated = fc
      .array(piece, { minLength: 1, maxLength: 2 })
      .map(parts => parts.join(''))
      .filter(text => valid === STYLE || !floodsParser(text))
    fc.assert(
      fc.property(offset, repeated, (at, text) =>
        expectToCope(scan, valid.slice(0, at) + runOf(text) + valid.slice(at)),
      ),
      { ...runs(15, 150), endOnFailure: true },
    )
  })
})

test.for([
  ['a row of slashes in import()', quotedNames, `import(\n${'/'.repeat(70)}\n// why\n'./a')`, ['./a']],
  ['a keyword in a comment before the name', quotedNames, `import(/* import */ '@/a')`, ['@/a']],
  [
    'blank lines after a comment of indented Sass',
    SCANNERS.sass[0],
    `// a${'\r\n'.repeat(21)}  @use 'b'\r\n@use 'c'`,
    ['c'],
  ],
])('%s', ([, scan, code, names]) => {
  const found = vm.runInNewContext('scan(code)', { scan, code }, { timeout: CAP_MS })
  expect(found.map(({ text }) => text)).toEqual(names)
})
