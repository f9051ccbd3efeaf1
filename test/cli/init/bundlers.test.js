import { app, AT_SRC, eachCase, paths } from './support.js'

const base = app(['@/word'], 'src/word.js')
const NODE = "mode: 'none', target: 'node', entry: './src/main.js'"
const PATH = "const path = require('path')\n"
const webpack = (rest, top = PATH) => ({
  ...base,
  'webpack.config.js': `${top}module.exports = { ${NODE}, ${rest} }\n`,
})

eachCase('webpack', {
  'moves aliases, and keeps a stub': {
    quick: true,
    files: {
      ...webpack(
        "resolve: { alias: { '@': path.resolve(__dirname, 'src'), env$: path.resolve('src/env.js'), fs: false } }",
      ),
      ...app(['@/word', 'env'], 'src/word.js', 'src/env.js'),
    },
    becomes: {
      'jsconfig.json': paths({ '@/*': ['./src/*'], env: ['./src/env.js'] }),
      'webpack.config.js': `const aliases = require('unplugin-aliases/webpack')
module.exports = { ${NODE}, resolve: { alias: { fs: false } }, plugins: [aliases()] }\n`,
    },
    says: '"fs" stays, because it is a stub',
  },
  "the shape of webpack-cli's template": {
    files: {
      ...base,
      'webpack.config.js': `'use strict'
const { join, resolve } = require('path')

function at(...parts) {
  return join(__dirname, ...parts)
}

const config = {
    ${NODE},
    output: { path: resolve('dist') },
    plugins: [
        // Add your plugins here
    ],
    resolve: { alias: { '@': [at('gone'), at('src')] } },
}

module.exports = () => {
    if (process.env.X) config.plugins.push({ apply() {} })
    config.mode = 'none'
    return config
}
`,
    },
    becomes: { 'jsconfig.json': paths({ '@/*': ['./gone/*', './src/*'] }) },
    has: {
      'webpack.config.js': [
        "const { resolve } = require('path')\nconst aliases",
        '// Add your plugins here\n        aliases(),\n    ],',
      ],
    },
    lacks: { 'webpack.config.js': 'function at' },
  },
  'a list of configs in an ES module': {
    files: {
      ...base,
      'webpack.config.mjs': `import path, { dirname } from 'node:path'
import { fileURLToPath } from 'node:url'
const __dirname = dirname(fileURLToPath(import.meta.url))
const folders = { src: path.join(__dirname, 'src') }
export default [
  { ${NODE}, resolve: { alias: { '@': folders.src } } },
  { ${NODE}, output: { path: path.resolve('dist/other') }, resolve: { alias: { '@': folders.src } } },
]\n`,
    },
    has: {
      'webpack.config.mjs':
        "import path from 'node:path'\nimport aliases from 'unplugin-aliases/webpack'\nexport default",
    },
    lacks: { 'webpack.config.mjs': 'resolve: {' },
  },
  'replaces tsconfig-paths-webpack-plugin': {
    files: {
      ...webpack(
        "resolve: { plugins: [new TsconfigPathsPlugin({ extensions: ['.js'] })] }",
        "const { TsconfigPathsPlugin } = require('tsconfig-paths-webpack-plugin')\n",
      ),
      'tsconfig.json': paths({ '@/*': ['./src/*'] }, { baseUrl: '.' }),
    },
    lacks: { 'webpack.config.js': ['Tsconfig', 'resolve'] },
  },
  'keeps that plugin where it reads another config': {
    files: {
      ...webpack(
        "resolve: { plugins: [new Paths({ configFile: 'tsconfig.other.json', extensions: ['.js'] })] }",
        "const Paths = require('tsconfig-paths-webpack-plugin')\n",
      ),
      'tsconfig.json': AT_SRC,
      'tsconfig.other.json': paths({ '@/*': ['./lib/*'] }, { baseUrl: '.' }),
      'lib/word.js': "export default 'lib'",
    },
    same: ['webpack.config.js'],
  },
  'keeps that plugin where an import relies on the baseUrl that it assumes': {
    files: {
      ...webpack(
        "resolve: { plugins: [new Paths({ extensions: ['.js'] })] }",
        "const Paths = require('tsconfig-paths-webpack-plugin')\n",
      ),
      ...app(['src/word'], 'src/word.js'),
      'tsconfig.json': AT_SRC,
    },
    same: ['webpack.config.js'],
  },
  'keeps an alias that is the target of another': {
    files: {
      ...webpack("resolve: { alias: { word$: '@/word', '@': path.resolve('src') } }"),
      ...app(['word'], 'src/word.js'),
    },
    has: { 'webpack.config.js': "'@': path.resolve('src')" },
  },
  'leaves a config that another takes its aliases from': {
    files: {
      ...base,
      'webpack.common.js': `${PATH}module.exports = { ${NODE}, resolve: { alias: { '@': path.resolve('src') } } }\n`,
      'webpack.config.js': "const common = require('./webpack.common')\nmodule.exports = { ...common, plugins: [] }\n",
    },
    same: ['webpack.common.js'],
    says: 'the config is imported at webpack.config.js',
  },
  'leaves a helper that only has the name of a config': {
    files: {
      ...webpack("resolve: { alias: { '@': path.resolve('src') } }"),
      'webpack.paths.js': "module.exports = { build: 'dist' }\n",
    },
    same: ['webpack.paths.js'],
  },
  Rspack: {
    hosts: 'rspack',
    files: {
      ...base,
      'rspack.config.js': webpack("resolve: { alias: { '@': path.resolve('src') } }")['webpack.config.js'],
    },
    becomes: { 'jsconfig.json': AT_SRC },
    has: { 'rspack.config.js': 'unplugin-aliases/rspack' },
  },
})

const rollup = entries => `import alias from '@rollup/plugin-alias'
import { nodeResolve } from '@rollup/plugin-node-resolve'
import path from 'node:path'

export default {
  input: 'src/main.js',
  output: { file: 'dist/main.mjs' },
  plugins: [
    alias({ entries: ${entries} }),
    nodeResolve(),
  ],
}
`

eachCase('rollup', {
  'replaces @rollup/plugin-alias': {
    quick: true,
    files: { ...base, 'rollup.config.mjs': rollup("[{ find: '@', replacement: path.resolve('src') }]") },
    has: { 'rollup.config.mjs': 'plugins: [\n    aliases(),\n    nodeResolve(),' },
    lacks: { 'rollup.config.mjs': '@rollup/plugin-alias' },
  },
  'leaves it its stub, which still comes first': {
    files: {
      ...app(['@/word', '@/api'], 'src/word.js', 'src/api.js', 'stubs/api.js'),
      'rollup.config.mjs': rollup("{ '@/api': path.resolve('stubs/api.js'), '@': path.resolve('src') }"),
    },
    has: { 'rollup.config.mjs': "alias({ entries: { '@/api': path.resolve('stubs/api.js') } }),\n    aliases()," },
  },
  esbuild: {
    hosts: 'esbuild',
    files: {
      ...app(['lib/word'], 'src/word.js'),
      'package.json': { devDependencies: { esbuild: '*' } },
      'build.mjs': `import * as esbuild from 'esbuild'
await esbuild.build({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist', alias: { lib: './src' } })\n`,
    },
    has: { 'build.mjs': "outdir: 'dist', plugins: [aliases()] })" },
  },
  'esbuild, after the plugins that it has': {
    hosts: 'esbuild',
    files: {
      ...app(['lib/word'], 'src/word.js'),
      'package.json': { devDependencies: { esbuild: '*' } },
      'build.mjs': `import * as esbuild from 'esbuild'
const idle = { name: 'idle', setup() {} }
await esbuild.build({ entryPoints: ['src/main.js'], bundle: true, outdir: 'dist', alias: { lib: './src' }, plugins: [idle] })\n`,
    },
    has: { 'build.mjs': 'plugins: [idle, aliases()]' },
  },
})
