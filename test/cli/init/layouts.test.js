// Set-ups that are common in real repositories, and easy to misread.
import { expect, test } from 'vitest'
import { app, AT_SRC, commonApp, commonModules, eachCase, jestApp, paths, project } from './support.js'

const base = app(['@/word'], 'src/word.js')
const declared = { ...base, 'jsconfig.json': AT_SRC }
const EMPTY = 'export default { plugins: [] }\n'
const WITH_ALIAS =
  "import path from 'path'\nexport default { resolve: { alias: { '@': path.join(__dirname, 'src') } } }\n"
const below = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]))
const swap = more =>
  `({ name: 'swap', ${more}resolveId: id => (id === '@/word' ? process.cwd() + '/src/live.js' : null) })`
const swapped = { ...declared, ...app(['@/word'], 'src/word.js', 'src/live.js') }

eachCase('vite', {
  "leaves the project's own defineConfig": {
    files: {
      ...declared,
      'preset.js': 'export const defineConfig = ({ vite }) => vite',
      'vite.config.mjs': `import { defineConfig } from './preset.js'\nexport default defineConfig({ vite: { resolve: { alias: { '@': '/src' } } } })`,
    },
    same: ['vite.config.mjs'],
    says: 'may not pass our plugin on',
  },
  'goes after an own resolver from another file': {
    quick: true,
    files: {
      ...swapped,
      'swap.mjs': `export default () => ${swap("enforce: 'pre', ")}`,
      'vite.config.mjs': "import swap from './swap.mjs'\nexport default { plugins: [swap(), { name: 'idle' }] }",
    },
    becomes: {
      'vite.config.mjs':
        "import aliases from 'unplugin-aliases/vite'\nimport swap from './swap.mjs'\nexport default { plugins: [swap(), aliases(), { name: 'idle' }] }",
    },
  },
  'stays out where an own resolver would run after ours': {
    files: { ...swapped, 'vite.config.mjs': `export default { plugins: [${swap('')}] }` },
    same: ['vite.config.mjs'],
    says: 'a plugin of the project may answer "@/word"',
  },
  'replaces vite-tsconfig-paths with default options, and keeps imports sorted': {
    files: {
      ...base,
      'tsconfig.json': paths(
        { '@/*': ['./src/*'] },
        { allowJs: true, moduleResolution: 'node', esModuleInterop: true },
      ),
      'vite.config.mts':
        "import { defineConfig } from 'vite'\nimport paths from 'vite-tsconfig-paths'\nexport default defineConfig({ plugins: [paths({ projects: ['./tsconfig.json'] })] })",
    },
    has: { 'vite.config.mts': "/vite'\nimport { defineConfig } from 'vite'\nexport" },
  },
  'declares nothing for a dead row': {
    files: { ...base, 'vite.config.mjs': WITH_ALIAS.replace("{ '@'", "{ old: path.resolve('gone/a.js'), '@'") },
    becomes: { 'jsconfig.json': AT_SRC },
    says: '"old" stays, because its target does not exist',
  },
})

eachCase('rollup', {
  'goes after an own resolver': {
    quick: true,
    files: {
      ...swapped,
      'rollup.config.mjs': `const swap = ${swap('')}\nexport default { input: 'src/main.js', output: { file: 'dist/main.mjs' }, plugins: [swap] }`,
    },
    has: { 'rollup.config.mjs': '[swap, aliases()]' },
  },
})

const jest = config => ({ 'jest.config.json': { transform: {}, ...config } })

eachCase('jest', {
  'reads a loose expression and <rootDir>src, beside modulePaths': {
    quick: true,
    files: {
      ...jestApp(['~/word', 'sample'], 'src/word.js', 'support/sample.js'),
      ...jest({ modulePaths: ['<rootDir>/support'], moduleNameMapper: { '^~(.*)$': '<rootDir>src/$1' } }),
    },
    becomes: {
      'jsconfig.json': paths({ '~/*': ['./src/*'] }),
      ...jest({ modulePaths: ['<rootDir>/support'], resolver: 'unplugin-aliases/jest' }),
    },
  },
})

test.each(['packagejson', 'babelrc'])("module-resolver's cwd %s is read for each file", cwd => {
  const made = project({
    ...commonApp(['@/word'], 'src/word.js'),
    ...below('kit', { ...commonApp(['@/word'], 'src/word.js'), 'package.json': {}, '.babelrc': {} }),
    'babel.config.js': `module.exports = { plugins: [['module-resolver', { cwd: '${cwd}', alias: { '@': './src' } }]] }`,
  })
  expect(made.init()).toMatch(/"@\/word" at kit\/src\/main.js[^]*Nothing to change/)
})

const MERGE =
  "import { mergeConfig } from 'vite'\nimport base from '../tooling/base.js'\nexport default mergeConfig(base, {})"

test('a merged base is edited inside the package, and only shown outside it', () => {
  const shared = WITH_ALIAS.replace("'src'", "'../src'")
  const inside = project({ ...base, 'tooling/base.js': shared, 'config/vite.config.js': MERGE })
  inside.init()
  expect([inside.json('jsconfig.json'), inside.read('config/vite.config.js')]).toEqual([AT_SRC, MERGE])
  expect(inside.read('tooling/base.js')).toContain('{ plugins: [aliases()] }')
  const files = { 'src/word.js': '', 'tooling/base.js': shared, 'app/package.json': {}, 'app/vite.config.js': MERGE }
  const outside = project(files, { root: 'app' })
  expect(outside.init()).toContain('../tooling/base.js:2:')
  expect(outside.read('tooling/base.js')).toBe(shared)
})

const shop = { ...base, 'vite.config.js': WITH_ALIAS }

test.each([
  ['an app that is no member', 'apps/shop', { 'apps/shop/package.json': {} }],
  ['a project of Nx', 'apps/shop', { 'apps/shop/project.json': {} }],
  ['the folder that a script changes to', 'web', { 'package.json': { scripts: { dev: 'cd web && vite' } } }],
])('%s is set up', (_, folder, files) => {
  const made = project({ ...below(folder, shop), ...files })
  expect(made.init()).toContain('Changed 2 files')
  expect(made.json(`${folder}/jsconfig.json`)).toEqual(AT_SRC)
  expect(made.read(`${folder}/vite.config.js`)).toContain('{ plugins: [aliases()] }')
})

const member = (folder, files) => below(`packages/${folder}`, { 'package.json': {}, ...files })
const WORKSPACE = { workspaces: ['packages/*'] }

test.each([
  ["a generator's templates", { 'package.json': { bin: 'a.js' }, ...member('a', shop) }, 'init --root packages/a'],
  ['a member with no alias', { 'package.json': WORKSPACE, ...member('a', { 'vite.config.js': EMPTY }) }, 'No aliases'],
  [
    'a word that is no program',
    { ...declared, 'package.json': { scripts: { a: 'node a.js --tag=next' } } },
    'No config',
  ],
  [
    'the Jest of Vue CLI 4',
    { ...declared, ...jest(), 'package.json': { devDependencies: { '@vue/cli-plugin-unit-jest': '4.4.4' } } },
    'needs Jest 29.0 or later',
  ],
])('nothing is edited or offered for %s', (_, files, text) => {
  const report = project(files).init()
  expect(report).toContain(text)
  expect(report).toContain('Nothing to change.')
  expect(report).not.toContain('add:')
})

test('a declaration file and an app with its own builder hold nothing back', () => {
  const made = project({
    ...shop,
    'jsconfig.json': AT_SRC,
    'src/env.d.ts': "import '@/ambient'",
    'src/ambient.d.ts': '',
    ...below('site', { ...base, 'jsconfig.json': AT_SRC, 'package.json': { scripts: { build: 'gatsby build' } } }),
  })
  made.init()
  expect(made.read('vite.config.js')).toContain('{ plugins: [aliases()] }')
})

test('members with the same table share it', () => {
  const made = project({ 'package.json': WORKSPACE, ...member('a', shop), ...member('b', shop) })
  expect(made.init({})).toContain('In packages/a, packages/b:\nAlias')
})

test.each([
  ['yarn@1.22.22', 'yarn add -W -D'],
  ['yarn@4.1.0', 'yarn add -D'],
])('at the root of a workspace, %s gets "%s"', (packageManager, command) => {
  expect(project({ ...shop, 'package.json': { ...WORKSPACE, packageManager } }).init()).toContain(command)
})

test('the draft of a killed run is not taken for a file of the project', () => {
  const hook = "require('module-alias/register')"
  const made = project({
    ...commonModules('lib/word.js'),
    'package.json': { _moduleAliases: { '@lib': 'lib' } },
    'main.js': hook,
    '.unplugin-aliases-4194999-0.tmp': hook,
  })
  made.init()
  expect(made.read('main.js')).toBe("require('unplugin-aliases/register')")
})

test('Rsbuild gets the plugin, and no blank line is left over', () => {
  const head = "import { defineConfig } from '@rsbuild/core'\n"
  const config = "export default defineConfig({\n  plugins: [],\n\n  resolve: { alias: { '@': './src' } },\n})\n"
  const made = project({ ...base, 'rsbuild.config.ts': head + config })
  made.init()
  expect(made.read('rsbuild.config.ts')).toBe(
    `${head}import aliases from 'unplugin-aliases/rsbuild'\nexport default defineConfig({\n  plugins: [aliases()],\n})\n`,
  )
  expect(made.json('jsconfig.json')).toEqual(AT_SRC)
})
