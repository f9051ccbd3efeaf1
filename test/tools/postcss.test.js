import postcss from 'postcss'
import * as sass from 'sass'
import { expect, test } from 'vitest'
import { createProject, npmPackage, tsconfig } from '../support/project.js'
import { ODD_FOLDER, requireHere, standard } from '../support/tools.js'

const aliases = requireHere('unplugin-aliases/postcss')

const FILES = {
  ...standard(),
  'src/base.css': '',
  'src/base.ts': '',
  'src/logo.svg': '',
  'src/my logo.svg': '',
  'src/theme/_index.scss': '',
}

const run = (project, css, { options, file = 'src/pages/a.css', ...rest } = {}) =>
  postcss([aliases({ root: project.root, ...options })]).process(css, { from: project.path(file), ...rest })

test.for([
  [`@import '@/base.css' layer(a)`, `@import '../base.css' layer(a)`],
  [`@import url(~@/base)`, `@import url(../base)`],
  [
    `a { b: url( @/logo.svg?v=1#c ), image-set("@/logo.svg" 1x) }`,
    `a { b: url( ../logo.svg?v=1#c ), image-set("../logo.svg" 1x) }`,
  ],
  [`a { b: url(@/my%20logo.svg) url('@/my logo.svg') }`, `a { b: url(../my%20logo.svg) url('../my logo.svg') }`],
  [`a { composes: b from '@/base.css' }`, `a { composes: b from '../base.css' }`],
  [`@value b from '@/base.css'; :import('@/base.css') {}`, `@value b from '../base.css'; :import('../base.css') {}`],
  [`@source '@/**/*.html'; @plugin '@/base'`, `@source '../**/*.html'; @plugin '../base'`],
])('%s', ([css, expected]) => {
  const result = run(createProject(FILES, { folder: ODD_FOLDER }), css)
  expect([result.css, result.warnings()]).toEqual([expected, []])
})

test('leaves all that is no alias as it is, also under baseUrl and a key that matches a fragment', () => {
  const project = createProject({
    ...FILES,
    ...npmPackage('reset'),
    'package.json': { imports: { '#*': './src/*' } },
    'tsconfig.json': tsconfig({ baseUrl: 'src' }),
    'src/pages/logo.svg': '',
  })
  const css = `@import 'reset'; /* url(base.css) */ a { b: url(logo.svg) url(#base) url(/base.css) url(data:,a) url(gone.png); content: 'base.css' }`
  const result = run(project, css)
  expect([result.css, result.warnings()]).toEqual([css, []])
})

test('takes the options, with targets that are packages and URLs', () => {
  const project = createProject({ ...FILES, ...npmPackage('reset') })
  const alias = { old: 'reset', font: 'https://example.com/font.css' }
  expect(run(project, `@import 'old/a.css'; @import 'font';`, { options: { alias } }).css).toBe(
    `@import 'reset/a.css'; @import 'https://example.com/font.css';`,
  )
  expect(() => aliases({ alais: {} })).toThrow('alais')
})

test("a file outside the root borrows the app's packages, as a stylesheet and as a script", () => {
  const project = createProject(
    {
      'app/node_modules/ui/package.json': { exports: { style: './ui.css', default: './ui.js' } },
      'app/node_modules/ui/ui.css': '',
      'app/node_modules/ui/ui.js': '',
      'kit/a.css': '',
    },
    { root: 'app' },
  )
  expect(run(project, `@import 'ui'; @plugin 'ui';`, { file: 'kit/a.css' }).css).toBe(
    `@import '../app/node_modules/ui/ui.css'; @plugin '../app/node_modules/ui/ui.js';`,
  )
})

test("keeps the namespace of Sass's @use", () => {
  const options = { alias: { '@': './src', tokens: './src/theme' } }
  expect(run(createProject(FILES), `@use '@/theme'; @use 'tokens';`, { options, file: 'src/a.scss' }).css).toBe(
    `@use './theme'; @use 'tokens';`,
  )
})

test('a miss is a warning at its node, with the usual message', () => {
  const result = run(createProject(FILES), `a {\n  b: url(@/lgoo.svg) }`)
  expect(result.warnings()).toMatchObject([
    {
      line: 2,
      text: expect.stringMatching(/Cannot resolve "@\/lgoo.svg" from src\/pages\/a.css[^]*nearest: src\/logo.svg/),
    },
  ])
})

test('a broken config and a broken stylesheet fail by name', async () => {
  const project = createProject({ ...FILES, 'tsconfig.json': '{ "compilerOptions": ' })
  await expect(run(project, `@import '@/base.css'`)).rejects.toThrow('tsconfig.json')
  await expect(run(project, `a {`)).rejects.toThrow('Unclosed block')
})

test('names the config as a dependency, and follows an edit to it and a new file', () => {
  const project = createProject(FILES)
  const { messages } = run(project, `@import '@/base.css'`)
  expect(messages).toContainEqual(expect.objectContaining({ type: 'dependency', file: project.path('tsconfig.json') }))
  project.write({ 'tsconfig.json': tsconfig({ paths: { '@/*': ['./other/*'] } }), 'other/base.css': '' })
  expect(run(project, `@import '@/base.css'`).css).toBe(`@import '../../other/base.css'`)
})

test('after Sass, its source map says whose config a URL is under', () => {
  const project = createProject({
    ...FILES,
    'kit/tsconfig.json': standard()['tsconfig.json'],
    'kit/src/logo.svg': '',
    'kit/src/_card.scss': `.card { background: url('@/logo.svg') }`,
    'src/a.scss': `@use '../kit/src/card';\n.page { background: url('@/logo.svg') }`,
  })
  const { css, sourceMap } = sass.compile(project.path('src/a.scss'), { sourceMap: true })
  const result = run(project, css, { file: 'src/a.scss', map: { prev: sourceMap, annotation: false } })
  expect(result.css.match(/url\(.*\)/g)).toEqual(['url("../kit/src/logo.svg")', 'url("./logo.svg")'])
})
