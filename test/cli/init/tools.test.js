import fs from 'node:fs'
import path from 'node:path'
import { packageFolder } from '../../support/project.js'
import { app, AT_SRC, commonApp, commonModules, eachCase, jestApp, paths } from './support.js'

const tested = jestApp(['@/word'], 'src/word.js')
const jestConfig = (mapper, rest) =>
  `module.exports = ${JSON.stringify({ transform: {}, moduleNameMapper: mapper, ...rest }, null, 2)}\n`
const AT = { '^@/(.*)$': '<rootDir>/src/$1' }
const CSS = { '\\.css$': '<rootDir>/stub.js' }

eachCase('jest', {
  'package.json: the row goes, and the stub stays': {
    quick: true,
    files: {
      ...jestApp(['@/word', '@/a.css'], 'src/word.js', 'src/a.css', 'stub.js'),
      'package.json': { jest: { transform: {}, moduleNameMapper: { ...CSS, ...AT } } },
    },
    becomes: {
      'package.json': { jest: { transform: {}, moduleNameMapper: CSS, resolver: 'unplugin-aliases/jest' } },
      'jsconfig.json': AT_SRC,
    },
  },
  'keeps a row that hides a later stub from an import': {
    files: { ...jestApp(['@/a.css'], 'src/a.css', 'stub.js'), 'jest.config.js': jestConfig({ ...AT, ...CSS }) },
    has: { 'jest.config.js': '^@/(.*)$' },
  },
  'a JSON config with a rootDir, and keys without anchors': {
    files: {
      ...jestApp(['@lib/word', '~ui/card'], 'src/lib/word.js', 'src/ui/card.js'),
      'jest.config.json': {
        rootDir: 'src',
        transform: {},
        moduleNameMapper: { '@lib/(.*)': '<rootDir>/lib/$1', '^~ui(.*)$': '<rootDir>/ui$1' },
      },
    },
    becomes: {
      'jest.config.json': { rootDir: 'src', transform: {}, resolver: 'unplugin-aliases/jest' },
      'jsconfig.json': paths({ '@lib/*': ['./src/lib/*'], '~ui/*': ['./src/ui/*'] }),
    },
  },
  'does not give the app a file that is meant for tests': {
    files: {
      ...jestApp(['@/word', '@/api'], 'src/word.js', 'src/api.js', 'test/api.js'),
      'jsconfig.json': AT_SRC,
      'jest.config.js': jestConfig({ '^@/api$': '<rootDir>/test/api.js', ...AT }),
    },
    same: ['jsconfig.json'],
    has: { 'jest.config.js': '^@/api$' },
    lacks: { 'jest.config.js': '(.*)' },
  },
  'takes neither side where two tools disagree': {
    hosts: ['jest', 'vite'],
    files: {
      ...app(['@/word'], 'src/word.js'),
      'src/main.test.js': tested['src/main.test.js'],
      ...commonModules('lib/word.js'),
      'jest.config.js': jestConfig({ '^@/(.*)$': '<rootDir>/lib/$1' }),
      'vite.config.mjs': "export default { resolve: { alias: { '@': '/src' } } }\n",
    },
    same: ['jsconfig.json'],
    says: [/Alias\s+editor\s+Vite\s+Jest\n@\/\*\s+-\s+src\/\*\s+lib\/\*\s+DIFFERS/],
  },
  "replaces ts-jest's table": {
    files: {
      ...tested,
      'tsconfig.json': AT_SRC,
      'node_modules/ts-jest/index.js': `exports.pathsToModuleNameMapper = () => (${JSON.stringify(AT)})`,
      'jest.config.js': `const { pathsToModuleNameMapper } = require('ts-jest')
const { compilerOptions } = require('./tsconfig')

/** @type {import('jest').Config} */
module.exports = {
  transform: {},
  moduleNameMapper: pathsToModuleNameMapper(compilerOptions.paths, { prefix: '<rootDir>/' }),
}\n`,
    },
    becomes: {
      'jest.config.js':
        "/** @type {import('jest').Config} */\nmodule.exports = {\n  transform: {},\n  resolver: 'unplugin-aliases/jest',\n}\n",
    },
  },
  'leaves a resolver that is taken': {
    files: {
      ...tested,
      'own.js': 'module.exports = (name, options) => options.defaultResolver(name, options)',
      'jest.config.js': jestConfig(AT, { resolver: '<rootDir>/own.js' }),
    },
    same: ['jest.config.js', 'jsconfig.json'],
    says: 'moduleNameMapper()',
  },
})

const babelrc = options => ({ '.babelrc': { plugins: [['module-resolver', options]] } })

eachCase('babel', {
  "module-resolver's root and aliases": {
    quick: true,
    files: {
      ...commonApp(['@/word', 'ui/card', '~kit/a'], 'src/word.js', 'src/ui/card.js', 'kit/a.js'),
      ...babelrc({ root: ['./src'], extensions: ['.js'], alias: { '@': './src', '^~kit/(.+)': './kit/\\1' } }),
      'package.json': { devDependencies: { 'babel-plugin-module-resolver': '*' }, packageManager: 'yarn@4.0.0' },
    },
    becomes: {
      '.babelrc': { plugins: ['unplugin-aliases/babel'] },
      'jsconfig.json': paths({ '@/*': ['./src/*'], '~kit/*': ['./kit/*'], '*': ['./src/*'] }),
    },
    says: 'yarn remove babel-plugin-module-resolver',
  },
  'a function config, where a swap keeps module-resolver': {
    files: {
      ...commonApp(['@/word', 'big'], 'src/word.js', 'node_modules/small/index.js'),
      'babel.config.js': `module.exports = function (api) {
  api.cache(true)
  return { plugins: [[require.resolve('babel-plugin-module-resolver'), { alias: { '@': './src', big: 'small' } }]] }
}\n`,
    },
    has: { 'babel.config.js': "{ alias: { big: 'small' } }], 'unplugin-aliases/babel']" },
  },
  'keeps a row whose import only the bundler can complete': {
    files: {
      ...commonApp(['@/word', '~/word'], 'src/word.js', 'lib/word.js', 'lib/Card.vue'),
      'src/page.js': "require('~/Card')",
      ...babelrc({ alias: { '@': './src', '~': './lib' } }),
    },
    becomes: { '.babelrc': { plugins: [['module-resolver', { alias: { '~': './lib' } }], 'unplugin-aliases/babel'] } },
  },
  'leaves a glob root': {
    files: { ...commonApp(['card'], 'src/ui/card.js'), ...babelrc({ root: ['./src/**'] }) },
    same: ['.babelrc', 'jsconfig.json'],
    says: 'it is a glob',
  },
  "does not get ahead of Jest's stub": {
    hosts: 'jest',
    files: {
      ...jestApp(['@/word', '~/api'], 'src/word.js', 'src/api.js', 'mocks/api.js'),
      ...babelrc({ alias: { '@': './src' } }),
      'jsconfig.json': paths({ '~/*': ['./src/*'] }),
      'jest.config.json': { moduleNameMapper: { '^~/api$': '<rootDir>/mocks/api.js' } },
    },
    same: ['.babelrc'],
  },
})

// A copy, since module-alias looks for package.json from where its own files really lie.
const moduleAlias = Object.fromEntries(
  ['index.js', 'register.js'].map(name => [
    `node_modules/module-alias/${name}`,
    fs.readFileSync(path.join(packageFolder('module-alias'), name)),
  ]),
)
const served = hook => {
  const files = commonApp(['@lib/word'], 'src/lib/word.js')
  return { ...files, ...moduleAlias, 'src/main.js': `${hook}\n${files['src/main.js']}` }
}
const MODULE_ALIAS = { dependencies: { 'module-alias': '*' }, _moduleAliases: { '@lib': 'src/lib' } }

eachCase('node', {
  'module-alias': {
    quick: true,
    files: { ...served("require('module-alias/register')"), 'package.json': MODULE_ALIAS },
    becomes: {
      'package.json': {
        dependencies: MODULE_ALIAS.dependencies,
        'unplugin-aliases': { alias: { '@lib/*': './src/lib/*' } },
      },
    },
    has: { 'src/main.js': "require('unplugin-aliases/register')" },
    says: ['npm install -P unplugin-aliases', 'npm uninstall module-alias'],
  },
  'leaves module-alias where a Dockerfile loads it too': {
    files: {
      ...served("require('module-alias/register')"),
      'package.json': MODULE_ALIAS,
      Dockerfile: 'CMD node -r module-alias/register .',
    },
    same: ['package.json', 'src/main.js'],
  },
  'tsconfig-paths and tsc-alias': {
    files: {
      ...served("require('tsconfig-paths/register')"),
      'tsconfig.json': paths({ '@lib/*': ['src/lib/*'] }, { baseUrl: '.' }),
      'package.json': {
        scripts: { dev: 'ts-node -r tsconfig-paths/register src', build: 'tsc && tsc-alias -p tsconfig.json' },
      },
    },
    becomes: {
      'package.json': {
        scripts: {
          dev: 'ts-node -r unplugin-aliases/register src',
          build: 'tsc && unplugin-aliases rewrite -p tsconfig.json',
        },
      },
    },
  },
})
