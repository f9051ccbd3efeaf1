import { require } from '../support/bundlers.js'
import { createProject, tsconfig } from '../support/project.js'

const BABEL = ['@babel/core', '@babel/preset-env', '@babel/preset-react', '@babel/preset-typescript']

/** A Babel plugin that appends its mark to each string that starts with `runs:`, so the output tells what ran. */
const MARK_PLUGIN = `module.exports = (_, { mark = '+' }) => ({ visitor: { StringLiteral(path) {
  if (!path.node.value.startsWith('runs:') || path.node['has' + mark]) return
  path.node.value += mark
  path.node['has' + mark] = true
} } })`

export const marks = mark => ({ plugins: [['./mark.cjs', { mark }, mark]] })

export const JESTS = {
  'site/package.json': { name: 'site', devDependencies: { jest: '*' } },
  'site/babel.config.json': {
    ...marks('jest'),
    presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'],
  },
}

/** An app in `site`, whose entry gives what `shared/runs.js` exports unless the files say otherwise. */
export function site(files, install = BABEL) {
  return createProject(
    {
      'site/jsconfig.json': tsconfig({ paths: { 'shared/*': ['../shared/*'] } }),
      'site/mark.cjs': MARK_PLUGIN,
      'site/entry.js': `export { default } from './src/main.js'`,
      'site/src/main.js': `export { default } from '../../shared/runs.js'`,
      'shared/runs.js': `export default 'runs:'`,
      ...files,
    },
    { root: 'site', install },
  )
}

/** Files by which the entry gives the default export of this outside file. */
export const exporting = (name, code) => ({
  'site/src/main.js': `export { default } from '../../shared/${name}'`,
  [`shared/${name}`]: code,
})

export const babelRule = (rule, options) => ({
  test: /\.[jt]sx?$/,
  ...rule,
  loader: require.resolve('babel-loader'),
  options,
})

export const rollupBabel = options =>
  require('@rollup/plugin-babel').babel({
    babelHelpers: 'bundled',
    extensions: ['.js', '.jsx', '.ts', '.tsx'],
    ...options,
  })

export const swcRule = rule => ({
  test: /\.tsx?$/,
  ...rule,
  loader: 'builtin:swc-loader',
  options: {
    jsc: {
      target: 'es2022',
      parser: { syntax: 'typescript', tsx: true, decorators: true },
      transform: { legacyDecorator: true, decoratorMetadata: true, react: { pragma: 'h' } },
    },
  },
})

const ESBUILD_OPTIONS = {
  loader: 'tsx',
  jsxFactory: 'h',
  tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
}

/** As esbuild-loader, which gives an empty string for a map that nobody asked for. */
export const ESBUILD_LOADER = {
  'site/tools/esbuild-loader/index.cjs': `module.exports = function (code) {
    const esbuild = require(${JSON.stringify(require.resolve('esbuild'))})
    const done = this.async()
    esbuild.transform(code, ${JSON.stringify(ESBUILD_OPTIONS)}).then(result => done(null, result.code, result.map), done)
  }`,
}

export const esbuildRule = (project, rule) => ({
  test: /\.tsx?$/,
  ...rule,
  loader: project.path('site/tools/esbuild-loader/index.cjs'),
})

/** As rollup-plugin-esbuild. */
export const esbuildPlugin = () => ({
  name: 'esbuild',
  transform: (code, id) =>
    /\.tsx?$/.test(id)
      ? require('esbuild')
          .transform(code, ESBUILD_OPTIONS)
          .then(result => result.code)
      : null,
})
