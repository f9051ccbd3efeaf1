import fs from 'node:fs'
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping'
import { describe, expect, test, vi } from 'vitest'
import { npmPackage } from '../support/project.js'
import { importing, SAVED_AS, setUp, withAlias } from './support.js'

const building = (options, rest) =>
  withAlias(
    { target: 'es2022', rootDir: 'src', outDir: 'dist', types: [], skipLibCheck: true, lib: ['es2022'], ...options },
    { include: ['src'], ...rest },
  )

/** Each mapping as its place in the source and the code that follows it, with module names left out. */
function mappingsOf(code, map) {
  const lines = code.split('\n')
  const found = []
  eachMapping(new TraceMap(map), ({ generatedLine, generatedColumn, originalLine, originalColumn }) => {
    found.push(
      `${originalLine}:${originalColumn} ${lines[generatedLine - 1].slice(generatedColumn).replace(/['"][@.].*?['"]/g, 'NAME')}`,
    )
  })
  return found
}

describe.each(['typescript', 'ts7'])('the output of %s', compiler => {
  const sources = {
    'src/math/index.ts':
      'export const sum = (a: number, b: number) => a + b\nexport interface Options { a: number }\nexport const make = (): Options => ({ a: 1 })',
    'src/two.ts': 'export const two = 2',
    'src/lang/en.ts': 'export const word = "@/two"',
    'src/deep/main.ts': `import { make, sum } from '@/math'
import { two } from '../two'
declare const console: { log: (...values: unknown[]) => void }
declare module '@/math' { interface Options { b?: number } }
export const options = make()
export type Two = typeof import('@/two')
import('@/lang/en').then(async ({ word }) => console.log(sum(two, (await import('@/two')).two), word))`,
  }

  test('runs in Node as ES modules, with its maps right, and a second run changes nothing', () => {
    const project = setUp({
      'package.json': { type: 'module' },
      'tsconfig.json': building({ sourceMap: true, declaration: true, declarationMap: true, declarationDir: 'types' }),
      ...sources,
    })
    project.tsc(compiler)
    const mappings = () =>
      ['dist/deep/main.js', 'types/deep/main.d.ts'].flatMap(file =>
        mappingsOf(project.read(file), project.read(`${file}.map`)),
      )
    const before = mappings()
    project.ok('rewrite')
    expect(project.node(['dist/deep/main.js']).stdout).toBe('4 @/two\n')
    expect(
      project
        .read('types/deep/main.d.ts')
        .match(/['"].*['"]/g)
        .map(name => name.slice(1, -1)),
    ).toEqual(expect.arrayContaining(['../math/index.js', '../two.js']))
    expect(project.read('types/deep/main.d.ts')).not.toContain('@/')
    expect(before.length).toBeGreaterThan(50)
    expect(mappings()).toEqual(before)
    const once = project.snapshot()
    expect(project.ok('rewrite').stdout).toBe('Rewrote 0 imports in 0 files.\n')
    expect(project.snapshot()).toEqual(once)
  })

  test('runs in Node as CommonJS, with an inline map', () => {
    const project = setUp({
      'tsconfig.json': building({ module: 'commonjs', moduleResolution: undefined, inlineSourceMap: true }),
      ...sources,
    })
    project.tsc(compiler)
    const mappings = (code = project.read('dist/deep/main.js')) =>
      mappingsOf(code, Buffer.from(code.split('base64,')[1], 'base64').toString())
    const before = mappings()
    project.ok('rewrite')
    expect(project.node(['dist/deep/main.js']).stdout).toBe('4 @/two\n')
    expect(project.read('dist/deep/main.js')).toContain('require("../two")')
    expect(mappings()).toEqual(before)
    project.ok('rewrite', '-f')
    expect(project.read('dist/deep/main.js')).toContain('require("../two.js")')
  })

  test('can be packed as a library whose types a consumer checks', () => {
    const project = setUp({
      'lib/package.json': {
        name: 'my-lib',
        version: '1.0.0',
        type: 'module',
        files: ['dist'],
        exports: { './*': './dist/*/index.js' },
      },
      'lib/tsconfig.json': building({ declaration: true, paths: { 'my-lib/*': ['./src/*'] } }),
      'lib/src/theme/index.ts': 'export type Size = "small" | "large"\nexport const usual: Size = "small"',
      'lib/src/button/index.ts':
        'import { usual, type Size } from "my-lib/theme"\nexport const button = (size: Size = usual) => size',
      'app/package.json': { type: 'module' },
      'app/tsconfig.json': { compilerOptions: { module: 'nodenext', strict: true, types: [], lib: ['es2022'] } },
      'app/main.ts':
        'import { button } from "my-lib/button"\n// @ts-expect-error\nbutton("huge")\nif (button() !== "small") throw new Error()',
    })
    project.tsc(compiler, '-p', 'lib')
    project.ok('rewrite', '-p', 'lib/tsconfig.json')
    expect(project.read('lib/dist/button/index.d.ts')).toContain('"../theme/index.js"')
    project.shell('npm pack --silent --offline ./lib')
    project.remove('lib')
    project.shell('npm install --silent --offline --no-audit --prefix app ./my-lib-1.0.0.tgz')
    project.tsc(compiler, '-p', 'app')
    expect(project.node(['app/main.js'])).toMatchObject({ status: 0, stderr: '' })
  })
})

/** What one import of `dist/main.js` becomes. */
function rewritten(files, specifiers, file = 'dist/main.js') {
  const project = setUp({
    'package.json': { type: 'module' },
    'tsconfig.json': building(),
    'src/a.ts': '',
    'dist/a.js': '',
    ...files,
    [file]: importing(...specifiers),
  })
  const result = project.cli('rewrite')
  return { ...result, names: project.read(file).match(/(?<=').*(?=')/g) }
}

test('leaves the #imports that Node resolves, and rewrites the others', () => {
  const imports = {
    '#out/*': './dist/*',
    '#src/*': './src/*.ts',
    '#either': { browser: './dist/a.js', default: './src/a.ts' },
    '#dep': 'dep',
  }
  const config = building({ paths: { '#out/*': ['./src/*'] } })
  expect(
    rewritten({ 'package.json': { type: 'module', imports }, 'tsconfig.json': config }, [
      '#out/a.js',
      '#either',
      '#dep',
      '#out/a',
      '#src/a',
    ]),
  ).toMatchObject({ status: 0, names: ['#out/a.js', '#either', '#dep', './a.js', './a.js'] })
  expect(
    rewritten({ 'package.json': { imports }, 'dist/package.json': { type: 'module' } }, ['#out/a.js']).names,
  ).toEqual(['./a.js'])
})

test('leaves packages, also those that paths only types', () => {
  const paths = {
    '*': ['./src/*', './node_modules/*'],
    shim: ['./src/shim.d.ts'],
    other: ['./node_modules/dep'],
    ui: ['./ui/index.ts'],
  }
  const files = {
    'package.json': { dependencies: { ui: '1' } },
    'tsconfig.json': building({ paths }),
    'src/shim.d.ts': '',
    'ui/package.json': { name: 'ui' },
    'ui/index.ts': '',
    ...npmPackage('dep'),
    ...npmPackage('shim'),
  }
  for (const file of ['dist/main.js', 'dist/main.d.ts']) {
    expect(rewritten(files, ['dep', 'shim', 'ui', 'fs', 'absent', 'other', 'a'], file)).toMatchObject({
      status: 0,
      names: ['dep', 'shim', 'ui', 'fs', 'absent', 'dep', './a.js'],
    })
  }
})

test("prefers an asset's copy, and says when a name leads out of the output", () => {
  const { names, stderr, status } = rewritten({ 'src/a.css': '', 'dist/a.css': '', 'src/b.css': '' }, [
    '@/a.css?inline',
    '@/b.css',
  ])
  expect([status, names]).toEqual([0, ['./a.css?inline', '../src/b.css']])
  expect(stderr).toMatch(/^dist\/main.js:2:8: "@\/b.css" now leads out of the output/)
})

test('an alias that reaches nothing is left and exits with 1, unless a declaration makes it exist', () => {
  expect(rewritten({ 'src/late.ts': '' }, ['@/late', '@/a'])).toMatchObject({
    status: 1,
    names: ['@/late', './a.js'],
    stderr: expect.stringContaining('dist/main.js:1:8'),
  })
  expect(rewritten({ 'src/env.d.ts': 'declare module "@/made"' }, ['@/made'])).toMatchObject({ status: 0, stderr: '' })
})

test('computed names, and folders that a URL must escape, load in Node', () => {
  const project = setUp({
    'package.json': { type: 'module' },
    'tsconfig.json': building(),
    'dist/100% c#/a.js': 'console.log(1)',
    'dist/lang/en.js': 'console.log(2)',
    'dist/main.js': 'import "@/100% c#/a"; await import(`@/lang/${"en"}.js`)',
  })
  project.ok('rewrite')
  project.ok('rewrite')
  expect(project.node(['dist/main.js']).stdout).toBe('1\n2\n')
})

test('takes --outDir relative to the config, and follows references', () => {
  const project = setUp({
    'app/tsconfig.json': building(
      { outDir: undefined, paths: { '@/*': ['./src/*'], '@lib/*': ['../lib/src/*'] } },
      { references: [{ path: '../lib' }] },
    ),
    'app/1.10/a.js': importing('@/a', '@lib/b'),
    'lib/tsconfig.json': building({ composite: true }),
    'lib/src/b.ts': '',
    'lib/dist/b.js': importing('@/b'),
  })
  expect(project.ok('rewrite', '-p', 'app', '--outDir', '1.10').stderr).toBe('')
  expect(project.read('app/1.10/a.js')).toBe(importing('./a.js', '../../lib/dist/b.js'))
  expect(project.read('lib/dist/b.js')).toBe(importing('./b.js'))
})

test('rewrites an output folder that is a link', () => {
  const project = setUp(
    { 'tsconfig.json': building(), 'elsewhere/a.js': importing('@/a') },
    { links: { dist: 'elsewhere' } },
  )
  project.ok('rewrite')
  expect(project.read('dist/a.js')).toBe(importing('./a.js'))
})

test.each([
  [{ 'tsconfig.json': building({ outDir: 'node_modules/.out' }) }, 'is in node_modules'],
  [{}, 'No tsconfig.json'],
  [{ 'tsconfig.json': withAlias() }, 'no "outDir"'],
  [{ 'tsconfig.json': withAlias({ outDir: '.' }) }, 'apart from the sources'],
  [{ 'tsconfig.json': building() }, 'Run tsc first'],
  [{ 'tsconfig.json': building(), 'dist/a.js': importing('@/a'), 'dist/a.js.map': '{' }, 'a.js.map:1:2: Invalid JSON'],
])('cannot run: %#', (files, message) => {
  const project = setUp(files)
  const before = project.snapshot()
  expect(project.cli('rewrite')).toMatchObject({ status: 2, stderr: expect.stringContaining(message) })
  expect(project.snapshot()).toEqual(before)
})

test('--watch follows an output that appears, grows, and is deleted and built again', async () => {
  const project = setUp({ 'tsconfig.json': building(), 'src/a.ts': '' })
  const child = project.start('rewrite', '-w')
  const until = check => vi.waitFor(check, { timeout: 30_000 })
  await until(() => expect(child.output).toContain('Watching dist.'))
  project.write({ 'dist/main.js': importing('@/main', '@/late') })
  await until(() => expect(project.read('dist/main.js')).toBe(importing('./main.js', '@/late')))
  project.write({ 'dist/late/index.js': '' })
  await until(() => expect(project.read('dist/main.js')).toBe(importing('./main.js', './late/index.js')))
  fs.rmSync(project.path('dist'), { recursive: true })
  for (const name of ['again', 'once-more']) {
    project.write({ [`dist/${name}.js`]: importing(`@/${name}`) })
    await until(() => expect(project.read(`dist/${name}.js`)).toBe(importing(`./${name}.js`)))
  }
})

test('rewrite and check agree on a module that a generated file declares, and on a local require', () => {
  const code = `import '@/virtual'\nexport const load = require => require('@/a')\n`
  const project = setUp({
    'tsconfig.json': building({}, { include: ['src', 'generated'] }),
    '.gitignore': 'dist\ngenerated\n',
    'generated/types.d.ts': `declare module '@/virtual'`,
    'src/a.ts': '',
    'src/main.ts': code,
    'dist/a.js': '',
    'dist/main.js': code,
  })
  expect(project.ok('check').stdout).toContain('No problems')
  expect(project.ok('rewrite').stderr).toBe('')
  expect(project.read('dist/main.js')).toBe(code)
})

describe('components and stylesheets in the output', () => {
  const copied = {
    'parts/Card.svelte': `<script lang="ts">import title from '@/title.js'; import type { Size } from '@/size'; import './Tag.svelte'</script>
<style>@import '@/base.css';</style>`,
    'parts/Tag.svelte': '<b>@/title.js</b>',
    'parts/Card.vue': `<script setup>import Tag from '@/parts/Tag.svelte'; import title from '@/title'</script>`,
    'parts/Card.astro': `---\nimport title from '@/title'\n---`,
    'parts/card.scss': `@use '@/tones';\n@use 'sass:math';\np { background: url(@/logo.svg#a) }`,
    'base.css': '/* é */\n@import "@/parts/more.css";',
    'parts/more.css': '',
    '_tones.scss': '',
    'logo.svg': '',
  }
  const packaged = files =>
    setUp({
      'package.json': { type: 'module' },
      'tsconfig.json': building(),
      'src/title.ts': '',
      'src/size.ts': '',
      'dist/title.js': '',
      'dist/size.d.ts': '',
      ...Object.fromEntries(
        Object.entries({ ...copied, ...files }).flatMap(([name, text]) =>
          ['src', 'dist'].map(top => [`${top}/${name}`, text]),
        ),
      ),
    })

  test('get relative paths, and a second run changes nothing', () => {
    const project = packaged()
    expect(project.ok('rewrite').stderr).toBe('')
    const names = file => project.read(`dist/${file}`).match(/(?<=['"(])[.@][^'")]+/g)
    expect(names('parts/Card.svelte')).toEqual(['../title.js', '../size.js', './Tag.svelte', '../base.css'])
    expect(names('parts/Card.vue')).toEqual(['./Tag.svelte', '../title.js'])
    expect(names('parts/Card.astro')).toEqual(['../title.js'])
    expect(names('parts/card.scss')).toEqual(['../tones', '../logo.svg#a'])
    expect(names('base.css')).toEqual(['./parts/more.css'])
    expect(project.read('src/base.css')).toBe(copied['base.css'])
    expect(project.ok('rewrite').stdout).toContain('Rewrote 0 imports')
  })

  test.for(Object.keys(SAVED_AS))('a stylesheet saved as %s keeps its other bytes', form => {
    const project = packaged({ 'base.css': SAVED_AS[form](copied['base.css']) })
    project.ok('rewrite')
    expect(project.bytes('dist/base.css')).toEqual(SAVED_AS[form](copied['base.css'].replace('@/', './')))
  })

  test('an alias that stays is named', () => {
    const project = packaged({
      'gone.css': `@import '@/nowhere.css';`,
      'Logo.vue': '<template><img src="@/logo.svg"></template>',
      'computed.scss': 'p { background: url("@/parts/#{$name}.svg") }',
      'old.styl': `@import '@/base.css'`,
    })
    const { status, stderr } = project.cli('rewrite')
    for (const place of ['gone.css:1:9', 'Logo.vue:1:20', 'computed.scss:1:21', 'old.styl:1:9'])
      expect(stderr).toContain(`dist/${place}: "@/`)
    expect(status).toBe(1)
  })
})
