import { expect, test, vi } from 'vitest'
import { inFolder } from '../../../src/host/shell.ts'
import { SAVED_AS } from '../support.js'
import { app, AT_SRC, eachCase, paths, project } from './support.js'

const FIRST = { alias: ['@/*=./src/*'], write: true }
const fresh = { 'vite.config.mjs': 'export default { plugins: [] }\n', ...app(['./word'], 'src/word.js') }
const APP_CONFIG = '{\n  "compilerOptions": {\n    // café\n    "allowJs": true\n  },\n  "include": ["src"]\n}\n'
const solution = {
  ...fresh,
  'tsconfig.json': { files: [], references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }] },
  'tsconfig.node.json': { include: ['vite.config.mjs'] },
  'tsconfig.app.json': APP_CONFIG,
}

test.each(Object.entries(SAVED_AS))('--alias goes into the config that owns the sources, saved as %s', (_, save) => {
  const made = project({ ...solution, 'tsconfig.app.json': save(APP_CONFIG) })
  const before = made.snapshot()
  made.init({ alias: FIRST.alias })
  expect(made.snapshot()).toEqual(before)
  expect(made.init(FIRST)).toContain('Changed 2 files')
  const declared = 'true,\n    "paths": {\n      "@/*": ["./src/*"]\n    }'
  expect(made.bytes('tsconfig.app.json')).toEqual(save(APP_CONFIG.replace('true', declared)))
  expect(made.init(FIRST)).toContain('Nothing to change.')
})

test('several aliases go into a new jsconfig.json, also in the quotes that cmd.exe passes on', () => {
  const made = project(fresh)
  made.init({ alias: ["'@/*=src/*'", 'word=./src/word.js'], write: true })
  expect(made.json('jsconfig.json')).toEqual(paths({ '@/*': ['./src/*'], word: ['./src/word.js'] }))
})

test('the printed command declares the alias, in the member that has the app', () => {
  const member = Object.entries({ ...fresh, 'package.json': {} }).map(([name, text]) => [`apps/shop/${name}`, text])
  const made = project({ 'package.json': { workspaces: ['apps/*'] }, ...Object.fromEntries(member) })
  const [, alias] = /npx unplugin-aliases init --alias ['"](.*)['"] --write/.exec(made.init({}))
  made.ok('init', '--alias', alias, '--write')
  expect(made.json('apps/shop/jsconfig.json')).toEqual(AT_SRC)
  expect(made.read('apps/shop/vite.config.mjs')).toContain('[aliases()]')
})

test.each([
  ['@', 'needs a key and a target'],
  ['@=./src', '@/*=./src/*'],
  ['@ui/*=./src', '@ui/*=./src/*'],
  ['./a/*=./src/*', 'has a path as its key'],
  ['~/*=./src/*', 'it is taken by paths "~/*" -> "./lib/*" in jsconfig.json:'],
])('--alias %s is refused', (alias, text) => {
  const made = project({ ...fresh, 'jsconfig.json': paths({ '~/*': ['./lib/*'] }) })
  expect(() => made.init({ alias: [alias], write: true })).toThrow(text)
})

test('on Windows, printed commands suit cmd.exe and PowerShell', () => {
  const made = project(fresh)
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32')
  const [report, lines] = [made.init({}), inFolder('my apps/shop', ['npm install'])]
  platform.mockRestore()
  expect(report).toContain('init --alias "@/*=./src/*" --write')
  expect(lines).toEqual(['pushd "my apps\\shop"', 'npm install', 'popd'])
})

eachCase('vite', {
  'a "$schema" among the options is ignored': {
    files: { ...fresh, 'package.json': { 'unplugin-aliases': { $schema: './a.json', alias: { '@': './src' } } } },
    has: { 'vite.config.mjs': 'aliases()' },
  },
})
