// Where the host runs Babel: which of the user's rules and configs an outside file gets.
import { describe, expect, test } from 'vitest'
import { build, require } from '../support/bundlers.js'
import { babelRule, exporting, marks, rollupBabel, site } from './support.js'

/** `rules` are pairs of whom a rule is for, and its options. */
async function runsOf(host, project, rules, options) {
  process.chdir(project.root)
  const [src, shared] = [project.path('site/src'), project.path('shared')]
  const inWebpack = { src: { include: src }, shared: { include: shared }, rest: { exclude: src }, all: {} }
  const inRollup = { src: { include: 'src/**' }, shared: { include: '../shared/**' }, rest: { exclude: 'src/**' } }
  const settings =
    host === 'rollup'
      ? { after: rules.map(([reach, own]) => rollupBabel({ ...inRollup[reach], ...own })) }
      : { rules: rules.map(([reach, own]) => babelRule(inWebpack[reach], own)) }
  return (await build(host, project, { ...settings, options })).value
}

describe.each(['webpack', 'rspack', 'rollup'])('%s', host => {
  test("a file gets the app's rule, and never the one for dependencies", async () => {
    expect(
      await runsOf(host, site({}), [
        ['src', marks('app')],
        ['rest', marks('deps')],
      ]),
    ).toBe('runs:app')
  })

  test('a rule that names the file is the only one', async () => {
    expect(
      await runsOf(host, site({}), [
        ['src', marks('app')],
        ['shared', marks('own')],
      ]),
    ).toBe('runs:own')
  })

  test.for([
    [
      'overrides',
      {
        overrides: [
          { test: '../shared', ...marks('own') },
          { test: './src', ...marks('app') },
        ],
      },
      'runs:own',
    ],
    ['ignore', { ignore: ['../shared'], ...marks('app') }, 'runs:'],
    ['only', { only: ['./src'], ...marks('app') }, 'runs:app'],
  ])("a config's %s is honoured where it names the file", async ([, config, expected]) => {
    expect(await runsOf(host, site({ 'site/babel.config.json': config }), [['all']])).toBe(expected)
  })

  test("babelrcRoots may stand in the rule's options", async () => {
    const project = site({
      'site/.babelrc': marks('app'),
      'shared/package.json': {},
      'shared/.babelrc': { plugins: [['../site/mark.cjs', { mark: 'own' }]] },
    })
    expect(await runsOf(host, project, [['all', { babelrcRoots: ['.', '../shared'] }]])).toBe('runs:own')
  })

  test('"transpile.babel" is applied over the config', async () => {
    const options = { transpile: { babel: marks('ours') } }
    expect(await runsOf(host, site({ 'site/.babelrc': marks('app') }), [['all']], options)).toBe('runs:appours')
  })

  test("a plugin that writes relative imports sees the file's real place", async () => {
    const project = site({
      'site/.babelrc': { plugins: ['./locate.cjs'] },
      'site/locate.cjs': `const path = require('path')
        module.exports = () => ({ visitor: { StringLiteral({ node }, { filename }) {
          if (node.value === 'target') node.value = './' + path.relative(path.dirname(filename), __dirname + '/src/target.js')
        } } })`,
      'site/src/target.js': `export default 'reached'`,
      ...exporting('user.js', `export { default } from 'target'`),
    })
    expect(await runsOf(host, project, [['src']])).toBe('reached')
  })
})

describe.each(['webpack', 'rspack'])('%s', host => {
  const loader = require.resolve('babel-loader')

  test.for(['?cacheDirectory=true', '?{"comments":false}'])('a loader with the query %s', async query => {
    const project = site({ 'site/.babelrc': marks('+') })
    for (const include of [undefined, project.path('site/src')])
      expect((await build(host, project, { rules: [{ test: /\.js$/, include, use: loader + query }] })).value).toBe(
        'runs:+',
      )
  })

  test('thread-loader is passed over for a file that is handed a config', async () => {
    const project = site({
      'site/.babelrc': marks('+'),
      'site/thread-loader/index.cjs': `exports.pitch = function () { if (this.resourcePath.endsWith('runs.js')) throw Error('sent') }`,
    })
    const rules = [{ test: /\.js$/, use: [project.path('site/thread-loader/index.cjs'), loader] }]
    expect((await build(host, project, { rules })).value).toBe('runs:+')
  })

  test("the app's loaders run in the app's order, around those that reach the file", async () => {
    const project = site({ 'site/append.cjs': `module.exports = code => code.replace(/runs:\\w*/, '$&B')` })
    const include = project.path('site/src')
    const append = { test: /\.js$/, loader: project.path('site/append.cjs') }
    const rules = [babelRule({ include }, marks('C')), append, babelRule({ include }, marks('A'))]
    expect((await build(host, project, { rules })).value).toBe('runs:ABC')
  })
})
