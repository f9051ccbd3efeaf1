// The stage under the settings that change where, or for which files, a host runs its compilers.
import { describe, expect, test } from 'vitest'
import { build, BUNDLERS, require } from '../support/bundlers.js'
import { babelRule, exporting, marks, rollupBabel, site } from './support.js'

describe("a preset's overrides hold for each file by its own name", () => {
  const project = first =>
    site({
      'site/.babelrc': { presets: ['./preset.cjs'] },
      'site/preset.cjs': `module.exports = () => ({
        plugins: [[require.resolve('./mark.cjs'), { mark: 'all' }, 'all']],
        overrides: [{ test: /legacy/, plugins: [[require.resolve('./mark.cjs'), { mark: 'old' }, 'old']] }] })`,
      'site/src/main.js': `import './../../shared/${first}/a.js'
        import legacy from '../../shared/legacy/a.js'; import modern from '../../shared/modern/a.js'
        export default [legacy, modern]`,
      'shared/legacy/a.js': `export default 'runs:'`,
      'shared/modern/a.js': `export default 'runs:'`,
    })

  describe.for(['legacy', 'modern'])('with %s first', first => {
    test.for(BUNDLERS)('%s', async host => {
      expect((await build(host, project(first))).value).toEqual(['runs:allold', 'runs:all'])
    })
  })

  test('under @rollup/plugin-babel', async () => {
    const app = project('modern')
    process.chdir(app.root)
    expect((await build('rollup', app, { after: [rollupBabel()] })).value).toEqual(['runs:allold', 'runs:all'])
  })
})

describe('loaders in other threads', () => {
  const withBabelrc = () => site({ 'site/.babelrc': marks('app'), 'site/pass.cjs': 'module.exports = code => code' })

  test("Rspack's parallel", async () => {
    const rules = [{ test: /\.js$/, use: [{ loader: require.resolve('babel-loader'), parallel: true, options: {} }] }]
    expect((await build('rspack', withBabelrc(), { rules })).value).toBe('runs:app')
  })

  test("webpack's experiments.threads", async () => {
    const settings = { rules: [babelRule({ threads: true })], config: { experiments: { threads: true } } }
    expect((await build('webpack', withBabelrc(), settings)).value).toBe('runs:app')
  })

  describe.for(['webpack', 'rspack'])('%s', host => {
    test.for([
      ['with', [babelRule()]],
      ['without', []],
    ])('thread-loader in a post rule, %s babel-loader', async ([, rules]) => {
      const project = withBabelrc()
      const post = {
        test: /\.js$/,
        enforce: 'post',
        use: [require.resolve('thread-loader'), project.path('site/pass.cjs')],
      }
      expect((await build(host, project, { rules: [...rules, post] })).value).toBe('runs:app')
    })
  })
})

// webpack is the judge: an outside file gets a rule exactly if the app's own source does.
test.for([
  { glob: 'site/src/**/*.js' },
  { glob: './src/*.js' },
  { glob: 'site/scripts/**' },
  { glob: ['site/**', '!**/src/**'] },
  { glob: ['!**/node_modules/**', '!**/shared/**'] },
  { include: { glob: 'site/{src,lib}/**' } },
  { include: { glob: 'site/lib/**' } },
  { descriptionRelativePath: /^\.\/src\// },
  { descriptionRelativePath: /^\.\/scripts\// },
  { descriptionData: { name: 'app' } },
  { descriptionData: { name: 'other' } },
  { phase: 'source' },
])('a webpack rule with %o', async rule => {
  const project = site({
    'site/src/main.js': `import other from '../../shared/runs.js'; export default ['runs:', other]`,
  })
  const [own, outside] = (await build('webpack', project, { rules: [babelRule(rule, marks('app'))] })).value
  expect(outside).toBe(own)
})

test.for(['vite', 'rollup', 'rolldown'])("%s: a plugin's name alone does not make JSX the host's", async host => {
  const project = site({
    'site/.babelrc': { presets: [['@babel/preset-react', { runtime: 'classic', pragma: 'h' }]] },
    ...exporting('card.jsx', `const h = tag => 'drawn ' + tag\nexport default <article />`),
  })
  const after = [{ name: 'solid-colors' }, { name: 'react-svg', transform: () => null }, { name: 'no-jsx' }]
  expect((await build(host, project, { after })).value).toBe('drawn article')
})
