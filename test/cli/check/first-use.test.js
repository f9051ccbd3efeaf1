import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { packageFolder, tsconfig } from '../../support/project.js'
import { importing, setUp, withAlias } from '../support.js'
import { codesFor, reportsFor } from './support.js'

const sources = { 'src/main.js': importing('@/lib/word.js'), 'src/lib/word.js': '' }
const withPaths = paths => ({ 'package.json': { type: 'module' }, 'tsconfig.json': tsconfig({ paths }) })
const CURE = /"@\/\*": \[?"\.\/src\/\*"/

describe.each([
  ['the key and the target', withPaths({ '@': ['./src'] })],
  ['the key', withPaths({ '@': ['./src/*'] })],
  ['the target', withPaths({ '@/*': ['./src'] })],
  ['the target, where an index is reached', { ...withPaths({ '@/*': ['./src'] }), 'src/index.js': '' }],
  ['the option', { 'package.json': { type: 'module', 'unplugin-aliases': { alias: { '@/*': './src' } } } }],
])('a star that is missing in %s', (_, files) => {
  test('is named by check', () => {
    const fixes = reportsFor({ ...sources, ...files }).map(({ fix }) => fix)
    expect(new Set(fixes.map(fix => CURE.test(fix)))).toEqual(new Set([true]))
  })

  test('is named by the Node hook and by a build', { timeout: 60_000 }, () => {
    const config = "import aliases from 'unplugin-aliases/vite'\nexport default { plugins: [aliases()] }"
    const made = setUp({ ...sources, ...files, 'vite.config.js': config }, { install: ['unplugin-aliases'] })
    expect(made.node(['--import', 'unplugin-aliases/register', 'src/main.js']).stderr).toMatch(CURE)
    const vite = path.join(packageFolder('vite'), 'bin/vite.js')
    expect(made.node([vite, 'build', '--ssr', 'src/main.js']).stderr).toMatch(CURE)
  })
})

test('one file for many names is no forgotten star', () => {
  expect(codesFor({ ...sources, ...withPaths({ '@/*': ['./src/lib/word.js'] }) })).toEqual([])
})

test('a new alias comes with the way to use it', () => {
  const files = { 'tsconfig.json': withAlias(), 'src/pages/a.ts': importing('../lib/word'), 'src/lib/word.ts': '' }
  expect(reportsFor(files)).toMatchObject([
    { code: 'unused-alias', fix: expect.stringMatching(/import "@\/lib\/word".*migrate to-aliases/) },
  ])
})

test('a name that only selfName resolves needs a key for tsc', () => {
  const files = {
    'package.json': { name: 'shop', 'unplugin-aliases': { selfName: true } },
    'src/main.ts': importing('shop/src/word'),
    'src/word.ts': '',
  }
  expect(reportsFor({ ...files, 'tsconfig.json': tsconfig() })).toMatchObject([
    { fix: 'Add "shop/*": ["./*"] to "paths" in tsconfig.json.' },
  ])
  expect(codesFor({ ...files, 'tsconfig.json': tsconfig({ paths: { 'shop/*': ['./*'] } }) })).toEqual([])
})

test('check and rewrite both know a module that a script declares', () => {
  const made = setUp({
    'tsconfig.json': withAlias({ rootDir: 'src', outDir: 'dist' }),
    'src/globals.ts': "declare module '@/routes' {}",
    'src/main.ts': importing('@/routes'),
    'dist/main.js': importing('@/routes'),
  })
  expect(made.ok('check').stdout).toContain('No problems')
  made.ok('rewrite')
})
