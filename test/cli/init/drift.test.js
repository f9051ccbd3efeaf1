import { expect, test } from 'vitest'
import { app, AT_SRC, project } from './support.js'

const base = { 'jsconfig.json': AT_SRC, ...app(['@/word'], 'src/word.js', 'legacy/word.js', '__mocks__/word.js') }
const mapper = (rows, rest) => ({ 'jest.config.json': { moduleNameMapper: rows, ...rest } })
const OURS = { resolver: 'unplugin-aliases/jest' }
const vite = plugins => ({
  'vite.config.js': `${plugins ?? ''}\nexport default { plugins: [${plugins ? 'it()' : ''}] }`,
})

test.each([
  ['a table that differs', mapper({ '^@/(.*)$': '<rootDir>/legacy/$1' }, OURS), 'leads to legacy/* here'],
  ['a copy that differs', { '.swcrc': { jsc: { paths: { '@/*': ['legacy/*'] } } } }, '.swcrc:'],
  ['a tool without the alias', vite(), 'Vite does not resolve "@/word" at src/main.js'],
  ['an undeclared alias', { ...mapper({ '^@/(.*)$': '<rootDir>/src/$1' }), 'jsconfig.json': {} }, 'only here'],
])('--check fails for %s', (_, files, text) => {
  const made = project({ ...base, ...files })
  const before = made.snapshot()
  const { status, stdout } = made.cli('init', '--check')
  expect([status, stdout]).toEqual([1, expect.stringContaining(text)])
  expect(made.snapshot()).toEqual(before)
})

test.each([
  ['a table that agrees', mapper({ '^@/(.*)$': '<rootDir>/src/$1' })],
  ['a row that an earlier one hides', mapper({ '^@/(.*)$': '<rootDir>/src/$1', '^@/(.+)$': '<rootDir>/legacy/$1' })],
  [
    'the Jest of a root, and a member without tests',
    { ...mapper({}), ...app([]), 'kit/package.json': {}, 'kit/a.js': "import '@/word'" },
  ],
  ['a mock', mapper({ '^@/word$': '<rootDir>/__mocks__/word.js' }, OURS)],
  ['a plugin that reads the tsconfig', vite("import it from 'vite-tsconfig-paths'")],
  ['a preset that may read it', mapper({}, { preset: './preset.js' })],
  ['"imports"', { ...vite(), ...app(['#src/word.js']), 'package.json': { imports: { '#src/*': './src/*' } } }],
])('--check passes for %s', (_, files) => {
  expect(project({ ...base, ...files }).init({ check: true })).toContain('No tool disagrees')
})

test('--check passes after --write, and is refused together with it', () => {
  const made = project({ ...base, ...vite(), ...mapper({}) })
  made.init()
  made.ok('init', '--check')
  expect(made.cli('init', '--check', '--write').status).toBe(2)
})

test.each([
  ['SWC', { '.swcrc': { jsc: { baseUrl: 'src', paths: { '@/*': ['*'] } } } }],
  ['StyleX', { '.babelrc': { plugins: [['@stylexjs/babel-plugin', { aliases: { '@/*': ['/ROOT/src/*'] } }]] } }],
  ['import map', { 'index.html': '<script type="importmap">{ "imports": { "@/": "./src/" } }</script>' }],
  ['esbuild', { 'tools/a/b.js': "require('esbuild').build(options({ alias: { '@': './src' } }))" }],
])('the table of %s is shown and pointed out', (tool, files) => {
  const report = project({ ...base, ...files }).init()
  expect(report).toMatch(new RegExp(`${tool}\\n@/\\*\\s+src/\\*\\s+src/\\*\\n`))
  expect(report).toContain(`One more table of aliases (${tool})`)
  expect(report).toContain('Nothing to change.')
})
