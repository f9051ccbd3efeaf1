import fs from 'node:fs'
import path from 'node:path'
import { expect, test, vi } from 'vitest'
import { packageFolder } from '../../support/project.js'
import { SAVED_AS } from '../support.js'
import { app, AT_SRC, eachCase, jestApp, project } from './support.js'

const VITE = "// café\nexport default { resolve: { alias: { '@': '/src' } } }\n"
const viteApp = { ...app(['@/word'], 'src/word.js'), 'vite.config.mjs': VITE }
const inFolder = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]))

test('without --write, the command prints a diff that Git applies, and runs no config', () => {
  const made = project({ ...viteApp, 'vite.config.mjs': `process.exit(9)\n${VITE}` })
  const before = made.snapshot()
  const { stdout, stderr } = made.ok('init')
  expect(made.snapshot()).toEqual(before)
  expect(stderr).toContain('2 files would change')
  made.shell('git apply', stdout)
  expect(made.json('jsconfig.json')).toEqual(AT_SRC)
  expect(made.init()).toContain('Nothing to change.')
})

test.each(Object.entries(SAVED_AS))('a config that is saved as %s stays so', (_, save) => {
  const made = project({ ...viteApp, 'vite.config.mjs': save(VITE) })
  made.init()
  const edited = "import aliases from 'unplugin-aliases/vite'\n\n// café\nexport default { plugins: [aliases()] }\n"
  expect(made.bytes('vite.config.mjs')).toEqual(save(edited))
})

test.each([0, 1, 2, 3])('after a failure at rename %i, no alias is lost, and another run finishes', step => {
  const files = { ...viteApp, 'jest.config.json': { moduleNameMapper: { '^~/(.*)$': '<rootDir>/src/$1' } } }
  const hooked = { ...files, 'package.json': { _moduleAliases: { lib: 'src' } } }
  const whole = project({ ...hooked, 'serve.js': "require('module-alias/register')" })
  const cut = project({ ...hooked, 'serve.js': "require('module-alias/register')" })
  whole.init()
  const rename = fs.renameSync
  let renames = 0
  const spy = vi.spyOn(fs, 'renameSync').mockImplementation((...names) => {
    if (renames++ === step + 1) throw new Error('cut short')
    rename(...names)
  })
  expect(() => cut.init()).toThrow('cut short')
  spy.mockRestore()
  expect(cut.read('jsconfig.json')).toBe(whole.read('jsconfig.json'))
  cut.init()
  expect(cut.snapshot()).toEqual(whole.snapshot())
})

test('a folder with no package.json is refused', () => {
  const made = project({})
  made.remove('package.json')
  expect(() => made.init()).toThrow('There is no package.json here')
})

test('a config that does not parse is left, with the line to add', () => {
  const made = project({ ...viteApp, 'vite.config.mjs': 'export default {' })
  expect(made.init()).toMatch(/vite.config.mjs: Vite is not set up.*\n\s+add: import aliases/)
})

test("a name in a shorthand property is still in use, also with the parser's mode for large projects", () => {
  const config =
    "import { resolve } from 'path'\nconst base = '/'\nexport default { base, resolve: { alias: { '@': resolve('src' + base) } } }"
  const made = project({
    ...viteApp,
    'src/large.js': `// ${'é'.repeat(300_000)}`,
    'vite.config.mjs': `// é\n${config}`,
  })
  made.init()
  expect(made.read('vite.config.mjs')).toBe(
    "// é\nimport aliases from 'unplugin-aliases/vite'\nconst base = '/'\nexport default { base, plugins: [aliases()] }",
  )
})

test('each member of a workspace is set up, and an example is not', () => {
  const member = { ...viteApp, 'package.json': {} }
  const made = project({
    'pnpm-workspace.yaml': "packages:\n  - 'apps/*'\n",
    ...inFolder('apps/shop', member),
    ...inFolder('example', member),
  })
  expect(made.init()).toContain('(cd apps/shop && pnpm add -D unplugin-aliases)')
  expect(made.json('apps/shop/jsconfig.json')).toEqual(AT_SRC)
  expect(made.read('example/vite.config.mjs')).toBe(VITE)
})

test.each([
  [
    'next.config.js',
    'module.exports = wrap({})',
    "const { withAliases } = require('unplugin-aliases/next')\n\nmodule.exports = withAliases(wrap({}))",
  ],
  [
    'metro.config.js',
    'module.exports = config',
    "const { withAliases } = require('unplugin-aliases/metro')\n\nmodule.exports = withAliases(config)",
  ],
  [
    'nuxt.config.ts',
    "export default defineNuxtConfig({ modules: ['a'] })",
    "export default defineNuxtConfig({ modules: ['a', 'unplugin-aliases/nuxt'] })",
  ],
  [
    'astro.config.mjs',
    '// @ts-check\nexport default defineConfig({})',
    "// @ts-check\nimport aliases from 'unplugin-aliases/astro'\n\nexport default defineConfig({ integrations: [aliases()] })",
  ],
  [
    '.storybook/main.ts',
    'const config: C = { addons: [] }\nexport default config',
    "const config: C = { addons: ['unplugin-aliases/storybook'] }\nexport default config",
  ],
  [
    'postcss.config.mjs',
    'export default { plugins: ["@tailwindcss/postcss"] }',
    'export default { plugins: ["unplugin-aliases/postcss", "@tailwindcss/postcss"] }',
  ],
  [
    '.postcssrc',
    '{ "plugins": { "postcss-import": {} } }',
    '{ "plugins": { "unplugin-aliases/postcss": {}, "postcss-import": {} } }',
  ],
  [
    '.eslintrc.json',
    '{ "extends": "airbnb" }',
    '{ "extends": "airbnb", "settings": { "import/resolver": { "unplugin-aliases/eslint": {} } } }',
  ],
  [
    '.eslintrc',
    '{ "settings": { "import/resolver": "typescript" } }',
    '{ "settings": { "import/resolver": "unplugin-aliases/eslint" } }',
  ],
  [
    'eslint.config.js',
    "import { createTypeScriptImportResolver as ts } from 'eslint-import-resolver-typescript'\nexport default [{ settings: { 'import-x/resolver-next': [ts()] } }]",
    "import { createImportResolver } from 'unplugin-aliases/eslint'\nexport default [{ settings: { 'import-x/resolver-next': [createImportResolver()] } }]",
  ],
])('%s gets its line once', (name, before, after) => {
  const made = project({ [name]: before })
  made.init()
  expect(made.read(name)).toBe(after)
  expect(made.init()).toContain('Nothing to change.')
})

test.each([
  [
    'webpack 4',
    { 'package.json': { devDependencies: { webpack: '^4.46.0' } }, 'webpack.config.js': 'module.exports = {}' },
    'too old',
  ],
  ['Create React App', { 'package.json': { dependencies: { 'react-scripts': '5' }, jest: {} } }, 'moduleNameMapper()'],
  [
    'node10',
    { 'tsconfig.json': { compilerOptions: { moduleResolution: 'node' } }, 'webpack.config.ts': 'export default {}' },
    'node10',
  ],
  ['an unknown wrapper', { 'webpack.config.js': 'module.exports = wrap({ plugins: [] })' }, 'webpack is not set up'],
  [
    'a plugin under a condition',
    { 'vite.config.js': "import paths from 'vite-tsconfig-paths'\nexport default { plugins: [x && paths()] }" },
    'Vite is not set up',
  ],
  ['YAML', { '.eslintrc.yml': 'extends: airbnb' }, 'ESLint is not set up'],
  [
    'Vue CLI',
    { 'vue.config.js': 'module.exports = { configureWebpack: { resolve: { alias: {} } } }' },
    'vue.config.js:1:',
  ],
])('%s is left to the user', (_, files, text) => {
  const made = project(files)
  expect(made.init()).toContain(text)
  expect(made.init()).toContain('Nothing to change.')
})

test('no config is written that would hide one further up', () => {
  const made = project({ 'app/package.json': { scripts: { test: 'vitest' } }, 'vitest.config.js': '' }, { root: 'app' })
  expect(made.init()).toContain('Nothing to change.')
})

test('ESLint finds the same imports with our resolver instead of a table', { timeout: 60_000 }, () => {
  const made = project(
    {
      ...app(['@/word', '@/gone'], 'src/word.js'),
      'eslint.config.mjs': `import plugin from 'eslint-plugin-import'
export default [{
  plugins: { import: plugin },
  rules: { 'import/no-unresolved': 2 },
  settings: { 'import/resolver': { alias: { map: [['@', './src']], extensions: ['.js'] } } },
}]`,
    },
    { install: ['unplugin-aliases', 'eslint-plugin-import'] },
  )
  made.init()
  expect(made.read('eslint.config.mjs')).toContain("{ 'import/resolver': { 'unplugin-aliases/eslint': {} } }")
  const { stdout } = made.node([path.join(packageFolder('eslint'), 'bin/eslint.js'), 'src'])
  expect(stdout.match(/Unable to resolve.*?'(.*?)'/g)).toEqual(["Unable to resolve path to module '@/gone'"])
})

eachCase('jest', {
  "a root's Jest keeps its alias for a package that has a config of its own": {
    files: {
      'package.json': { workspaces: ['packages/*'] },
      'jest.config.json': { transform: {}, moduleNameMapper: { '^@lib/(.*)$': '<rootDir>/lib/$1' } },
      'lib/word.js': "module.exports = 'lib'",
      ...inFolder('packages/a', { ...jestApp(['@lib/word']), 'package.json': { name: 'a' }, 'jsconfig.json': AT_SRC }),
    },
    has: { 'package.json': '"@lib/*": "./lib/*"' },
    lacks: { 'jest.config.json': 'moduleNameMapper' },
  },
})
