import { expect, test } from 'vitest'
import { findSpecifiers } from '../../src/edit/find.ts'
import { rename, splice } from '../../src/edit/splice.ts'

/** Also proves each span, by reading the name back from it. */
const found = (code, file) =>
  findSpecifiers(code, file).map(({ kind, start, end }) => `${kind} ${code.slice(start, end)}`)

test('finds each way to name a module', () => {
  expect(
    found(
      `
    import a from 'a'; import 'b'; import type C from "c"; export * from 'd'; export {} from 'e'; export type { F } from 'f'
    import g = require('g'); type H = typeof import('h'); declare module 'i' { }
    import('j'); import(\`k\`); import.meta.resolve('l'); require('m'); require.resolve('n')
    jest.mock('o').mock('p'); vi.importActual<X>('q'); vi.mock(import('r'))
    import(\`s/\${a}.js\`); require('t/' + a + '.js')`,
      'a.ts',
    ),
  ).toEqual([
    'import a',
    'import b',
    'type c',
    'import d',
    'import e',
    'type f',
    'require g',
    'type h',
    'augmentation i',
    'dynamic j',
    'dynamic k',
    'dynamic l',
    'require m',
    'require n',
    'mock o',
    'mock p',
    'mock q',
    'dynamic r',
    'prefix s/',
    'prefix t/',
  ])
})

test('finds the paths that bundlers look up', () => {
  expect(
    found(
      `import.meta.glob(['a/*', 'b/*']); require.context('c'); new URL('d', import.meta.url); new URL('e', base)`,
      'a.js',
    ),
  ).toEqual(['path a/*', 'path b/*', 'path c', 'path d'])
})

test('follows createRequire only from the file itself', () => {
  expect(
    found(
      `createRequire(import.meta.url)('a'); createRequire(import.meta.url).resolve('b'); createRequire(other)('c')`,
      'a.js',
    ),
  ).toEqual(['require a', 'require b'])
})

test('looks into decorators and nested blocks', () => {
  expect(found(`@View(require('a')) export class A { b() { if (c) { vi.mock('b') } } }`, 'a.ts')).toEqual([
    'require a',
    'mock b',
  ])
})

test('gives the same answers once much code has been parsed, and for code nested deeper than the stack', () => {
  const code = `/* 😀${' '.repeat(300_000)}*/ import 'a'; /** @type {import('b')} */ let c = require('c')`
  expect(found(code, 'a.js')).toEqual(['import a', 'jsdoc b', 'require c'])
  expect(found(`require('a')${'.b'.repeat(8000)}`, 'a.js')).toEqual(['require a'])
})

test('leaves text that only looks like an import', () => {
  expect(
    found(
      `// import a from 'a'
    /** Use import('b'). @example require('c') */
    const text = "import d from 'd'", pattern = /require('e')/, view = <p>import f from 'f'</p>
    other.require('g'); other.mock('h'); require(name)`,
      'a.js',
    ),
  ).toEqual([])
})

test('reads JSDoc types in JavaScript', () => {
  expect(found(`/** @import { A } from 'a'\n * @param {{ b: import("b").B }} x not import('c') */`, 'a.js')).toEqual([
    'jsdoc a',
    'jsdoc b',
  ])
})

test('tells an ambient module from an augmentation', () => {
  expect(found(`declare module '*.svg' { import a from 'a' }`, 'a.d.ts')).toEqual(['ambient *.svg', 'import a'])
  expect(found(`export {}; declare module 'a' {}`, 'a.d.ts')).toEqual(['augmentation a'])
})

test('marks loads that may fail', () => {
  const code = `try { require('a') } catch { require('b') }; jest.mock('c', () => 1, { virtual: true })`
  expect(findSpecifiers(code, 'a.js').map(({ isOptional }) => isOptional)).toEqual([true, false, true])
})

test('keeps spans right after a mark, a shebang and wide characters', () => {
  expect(found('\uFEFF#!/usr/bin/env node\n// 😀 é\nrequire("a"); return', 'a.js')).toEqual(['require a'])
})

test('reads only the scripts of components', () => {
  expect(
    found(
      `<!-- <script>import 'x'</script> -->
    <template><template v-if="a < b"><textarea /></template><script>import 'y'</script></template>
    <script setup lang="ts" generic="T extends A<B>">import a from 'a'; const b = <T>a && '&amp;'</script>
    <script>import 'b'</script>`,
      'a.vue',
    ),
  ).toEqual(['import a', 'import b'])
  expect(
    found(
      `<script module>import 'a'</script><svelte:head><script>import 'x'</script></svelte:head>
    {#if a < b}<p>é</p>{/if}<script lang="ts">import type B from 'b'</script>`,
      'a.svelte',
    ),
  ).toEqual(['import a', 'type b'])
})

test('says where code does not parse', () => {
  expect(() => findSpecifiers('<script>let a = ;</script>', 'a.vue')).toThrow(
    expect.objectContaining({ name: 'ParseFailure', offset: 16 }),
  )
})

test.each(["'", '"', '`'])('a new name stays text between %s quotes', quote => {
  const code = `import(${quote}a${quote})`
  const name = './it\'s "a" `b` ${c} \\" $&\n'
  const edited = splice(code, [rename(code, findSpecifiers(code, 'a.js')[0], name)]).toString()
  expect(findSpecifiers(edited, 'a.js')).toMatchObject([{ text: name, kind: 'dynamic' }])
})

test.each(['\n', '\r\n', '\r'])('reads the frontmatter and bundled scripts of Astro, with the line end %j', lineEnd => {
  const code = `<!-- note -->\n---\nimport A from 'a'\nconst b: B = await import('b'), c = '<script>import "x"</script>'
if (b) return Astro.redirect('/')\n---\n<A /><script>import type C from 'c'</script><script is:inline>import 'x'</script>\n---`
  expect(found(code.replaceAll('\n', lineEnd), 'a.astro')).toEqual(['import a', 'dynamic b', 'type c'])
})

test.each(['\n', '\r\n', '\r'])('reads the code of MDX and not its prose, with the line end %j', lineEnd => {
  const code = [
    "---\nimport x: 'x'\n---\nimport A from 'a'\nexport { B } from 'b'",
    "We can\nimport x from 'x'",
    "````js\n```\n\nimport x from 'x'\n````",
    "{/*\n\nimport x from 'x'\n\n*/}",
    "export function C() {\n  const c = 1\n\n  return <A on={() => import('c')} />\n}",
    "# Title\nimport 'd'",
  ].join('\n\n')
  expect(found(code.replaceAll('\n', lineEnd), 'a.mdx')).toEqual(['import a', 'import b', 'dynamic c', 'import d'])
})
