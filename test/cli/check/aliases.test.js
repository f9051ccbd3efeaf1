import { describe, expect, test } from 'vitest'
import { npmPackage, tsconfig } from '../../support/project.js'
import { importing, setUp } from '../support.js'
import { codesFor, reportsFor } from './support.js'

const withOption = (alias, rest) => ({ 'package.json': { 'unplugin-aliases': { alias }, ...rest } })

describe('a target without "./"', () => {
  test.for(['src/lib', 'src'])('is an error where %s is a folder of the project', target => {
    const files = { 'src/lib/word.js': '', 'src/word.js': '', 'main.js': importing('@lib/word') }
    expect(reportsFor({ ...files, ...withOption({ '@lib': target }) })).toMatchObject([
      { code: 'invalid-pattern', fix: `Declare it as "@lib": "./${target}".` },
    ])
    expect(reportsFor({ ...files, ...withOption({ '@lib': `./${target}` }) })).toEqual([])
  })

  test('is a warning where it names nothing', () => {
    const files = { ...withOption({ react: 'preact/compat' }, { imports: { '#a': 'gone' } }), 'a.js': importing('#a') }
    expect(codesFor(files)).toEqual(['missing-package', 'missing-package'])
  })

  test('may be a package, a built-in module, a virtual module or a URL', () => {
    const alias = { a: 'preact/compat', b: 'fs', c: 'virtual:c', d: 'https://example.com/d.js', 'e/*': 'lodash.*' }
    expect(reportsFor(withOption(alias, { dependencies: { preact: '10' } }))).toEqual([])
  })
})

test('a key that is written as a regular expression is an error', () => {
  expect(reportsFor(withOption({ '^@ui/(.+)': './src/\\1' }))).toMatchObject([
    { code: 'invalid-pattern', cause: '"^@ui/(.+)" is matched as text, not as a regular expression.' },
  ])
})

test('_moduleAliases is a warning, and its imports are errors once module-alias is gone', () => {
  const files = { 'lib/a.js': 'require("@lib/a")' }
  const manifest = { _moduleAliases: { '@lib': 'lib' } }
  const dependencies = { 'module-alias': '2' }
  expect(codesFor({ ...files, 'package.json': { ...manifest, dependencies } })).toEqual(['leftover-alias'])
  expect(codesFor({ ...files, 'package.json': manifest })).toEqual(['unresolved-import', 'leftover-alias'])
})

describe('a key is unused exactly when tsc compiles without it', () => {
  const use = "export { cents } from '@money'"
  const nested = {
    'app/cart/tsconfig.json': tsconfig({ paths: { '@money': ['../money.ts'] } }),
    'app/cart/index.ts': use,
  }

  test.for([
    ['a nearer config owns the file', ['main.ts', 'cart'], nested, false],
    ['an included file imports it', ['main.ts'], { ...nested, 'app/main.ts': importing('./cart') }, false],
    ['git ignores the file', ['.'], { 'app/.gitignore': 'gen', 'app/gen/a.ts': use }, false],
    ['the file is outside the root', ['main.ts', '../shared/**/*'], { 'shared/a.ts': use }, false],
    ['only another project has the file', ['main.ts'], nested, true],
  ])('%s', ([, include, more, isUnused]) => {
    const config = paths => ({
      'app/tsconfig.json': tsconfig({ noEmit: true, types: [], lib: ['es5'], paths }, { include }),
    })
    const files = { 'app/main.ts': '', 'app/money.ts': 'export const cents = 1', ...more }
    const codes = codesFor({ ...files, ...config({ '@money': ['./money.ts'] }) }, { root: 'app' })
    expect(codes).toEqual(isUnused ? ['unused-alias'] : [])
    const compile = () => setUp({ ...files, ...config({}) }, { root: 'app' }).tsc('typescript')
    if (isUnused) compile()
    else expect(compile).toThrow("Cannot find module '@money'")
  })
})

test.for([
  ['vite.config.ts', 'export default { css: { scss: { additionalData: `@use "@styles/a";` } } }'],
  ['package.json', '{ "jest": { "setupFiles": ["@styles/a"] } }'],
  ['jest.config.js', 'exports.setupFiles = ["@styles/a"]'],
])('a key that %s uses is not unused', ([name, text]) => {
  const files = { 'tsconfig.json': tsconfig({ paths: { '@styles/*': ['./*'] } }) }
  expect(codesFor(files)).toEqual(['unused-alias'])
  expect(codesFor({ ...files, [name]: text })).toEqual([])
})

test("a key that swaps one package for another is for the packages' sake", () => {
  const paths = { react: ['./node_modules/preact/'] }
  expect(codesFor({ 'tsconfig.json': tsconfig({ paths }), ...npmPackage('preact') })).toEqual([])
})

test('a key of imports for the Bare runtime needs no "#"', () => {
  expect(codesFor({ 'package.json': { imports: { fs: { bare: 'bare-fs', default: 'fs' } } } })).toEqual([])
})
