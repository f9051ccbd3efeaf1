// unplugin-aliases/postcss, in the tools that run PostCSS and beside the plugins that copy files.
import tailwind from '@tailwindcss/postcss'
import postcss from 'postcss'
import postcssImport from 'postcss-import'
import postcssUrl from 'postcss-url'
import { describe, expect, onTestFinished, test } from 'vitest'
import { build } from '../support/bundlers.js'
import { node, requireHere } from '../support/tools.js'
import { installed, marksIn, require, workspace } from './support.js'

const aliases = requireHere('unplugin-aliases/postcss')

const UTILITIES = `@import 'tailwindcss/utilities' source(none);\n`
const CARD = {
  'app/src/app.css': `@import '@/theme.css';\n@import '@kit/card.css';\n.page { background: url(@/mark.svg) }`,
  'kit/src/card.css': `.card { background: url('@/mark.svg') }`,
}

async function run(project, plugins) {
  process.chdir(project.root)
  onTestFinished(() => process.chdir(import.meta.dirname))
  const from = project.path('app/src/app.css')
  const result = await postcss(plugins).process(project.read('app/src/app.css'), { from })
  return { css: result.css, warnings: result.warnings().map(({ text }) => text) }
}

const urlsIn = css => Array.from(css.matchAll(/url\(['"]?([^'")]+)/g), ([, url]) => url)

test.for([
  ['an object', `module.exports = { plugins: { 'unplugin-aliases/postcss': {}, 'postcss-import': {} } }`],
  ['a list', `module.exports = { plugins: [require('unplugin-aliases/postcss'), require('postcss-import')] }`],
])('postcss-cli, with the plugins as %s', async ([, config]) => {
  const project = workspace({ ...CARD, 'app/postcss.config.cjs': config }, ['postcss-import'])
  const { stdout, stderr } = await node(project.root, [installed('postcss-cli/index.js'), 'src/app.css', '--no-map'])
  expect(stderr).toBe('')
  expect([stdout.includes('theme-of-app'), urlsIn(stdout)]).toEqual([true, ['../../kit/src/mark.svg', './mark.svg']])
})

test('rollup-plugin-postcss, with CSS modules', async () => {
  const project = workspace({
    ...CARD,
    'app/entry.js': `import './src/app.css'; export { default } from '@kit/a.module.css'`,
    'kit/src/a.module.css': `.a { composes: theme-of-kit from '@/theme.css' }`,
  })
  const plugins = [aliases(), postcssImport()]
  const result = await build('rollup', project, {
    after: [require('rollup-plugin-postcss')({ plugins, extract: true })],
  })
  expect(result.value.a).toContain('theme-of-kit')
  expect([result.css.includes('theme-of-app'), urlsIn(result.css)]).toEqual([
    true,
    ['../../kit/src/mark.svg', './mark.svg'],
  ])
})

test.for(['rollup', 'rolldown', 'esbuild'])('%s runs Tailwind behind it', async host => {
  const config = `module.exports = { plugins: { 'unplugin-aliases/postcss': {}, '@tailwindcss/postcss': {} } }`
  const project = workspace(
    {
      'app/postcss.config.js': config,
      'app/src/app.css': `${UTILITIES}@import '@/theme.css'; @source '@kit/parts';`,
      'kit/src/parts/a.html': '<a class="underline">',
    },
    ['tailwindcss', '@tailwindcss/postcss'],
  )
  const plugin = host === 'esbuild' ? require('esbuild-postcss')() : require('rollup-plugin-postcss')({ extract: true })
  const asScript = host === 'rolldown' ? { moduleTypes: { '.css': 'js' } } : {}
  expect((await build(host, project, { after: [plugin], config: asScript })).css).toMatch(/\.underline[^]*theme-of-app/)
})

test('esbuild-postcss', async () => {
  const config = `module.exports = { plugins: { 'unplugin-aliases/postcss': {}, 'postcss-import': {} } }`
  const project = workspace({ ...CARD, 'app/postcss.config.js': config }, ['postcss-import'])
  const { css } = await build('esbuild', project, {
    after: [require('esbuild-postcss')()],
    config: { loader: { '.svg': 'base64' } },
  })
  expect(css).toContain('theme-of-app')
  expect(marksIn(css)).toEqual(['kit', 'app'])
})

test("Vite, which takes a URL as relative to its node's own file", async () => {
  const project = workspace({ ...CARD, 'app/src/app.css': `@import '../../kit/src/card.css';` })
  const { css } = await build('vite', project, {
    plugin: false,
    config: { css: { postcss: { plugins: [aliases()] } } },
  })
  expect(marksIn(css)).toEqual(['kit'])
})

describe('postcss-import', () => {
  const files = { 'app/src/app.css': `@import '../../kit/src/card.css';`, 'kit/src/card.css': CARD['kit/src/card.css'] }

  test('after it, each node is read by the config of its own file', async () => {
    expect(urlsIn((await run(workspace(files), [postcssImport(), aliases()])).css)).toEqual(['../../kit/src/mark.svg'])
  })

  test('postcss-url then finds the same file', async () => {
    const { css } = await run(workspace(files), [
      postcssImport(),
      aliases(),
      postcssUrl({ url: 'inline', encodeType: 'base64' }),
    ])
    expect(marksIn(css)).toEqual(['kit'])
  })

  test('a nested import fails by name, unless the plugin is also given to postcss-import', async () => {
    const project = workspace({ ...files, 'kit/src/card.css': `@import '@/theme.css';` })
    await expect(run(project, [aliases(), postcssImport()])).rejects.toThrow('@/theme.css')
    expect(await run(project, [aliases(), postcssImport({ plugins: [aliases()] })])).toEqual({
      css: expect.stringContaining('theme-of-kit'),
      warnings: [],
    })
  })

  test('a nested import that would reach a package is warned of', async () => {
    const project = workspace({
      ...files,
      'kit/tsconfig.json': { compilerOptions: { paths: { 'ui/*': ['./src/*'] } } },
      'kit/src/card.css': `@import 'ui/theme.css';`,
      'node_modules/ui/theme.css': '.installed { top: 0 }',
    })
    expect((await run(project, [aliases(), postcssImport()])).warnings).toEqual([
      expect.stringMatching(/card\.css:1:10: "ui\/theme\.css".*postcss-import.*Write "\.\/theme\.css"/),
    ])
  })
})

describe.each([false, true])('Tailwind, with optimize: %s', optimize => {
  const plugins = () => [aliases(), tailwind({ optimize })]
  const projectWith = files => workspace(files, ['tailwindcss'])

  test('imports, sources and nested URLs reach the files of their own packages', async () => {
    const project = projectWith({
      ...CARD,
      'app/src/app.css': `${UTILITIES}${CARD['app/src/app.css']}\n@source '@kit/parts';`,
      'kit/src/parts/a.html': '<a class="underline">',
    })
    const { css, warnings } = await run(project, plugins())
    expect(css).toMatch(/\.underline[^]*theme-of-app/)
    expect([urlsIn(css), warnings]).toEqual([['../../kit/src/mark.svg', './mark.svg'], []])
  })

  test('a nested source, and a URL with two meanings, are warned of', async () => {
    const project = projectWith({
      'app/src/app.css': `${UTILITIES}@import '@kit/card.css'; @import './own.css';`,
      'app/src/own.css': CARD['kit/src/card.css'],
      'kit/src/card.css': `@source '@/parts';\n${CARD['kit/src/card.css']}`,
      'kit/src/parts/a.html': '',
    })
    expect((await run(project, plugins())).warnings).toEqual([
      expect.stringMatching(/card\.css:1:10: "@\/parts".*Write "\.\/parts"/),
      expect.stringMatching(/card\.css:2:26: "@\/mark\.svg".*Write "\.\/mark\.svg"/),
    ])
  })

  test('a nested import through package.json is left to Tailwind', async () => {
    const project = projectWith({
      'app/src/app.css': `@import '@kit/all.css';`,
      'kit/package.json': { imports: { '#*': './src/*' } },
      'kit/src/all.css': `@import '#theme.css';`,
    })
    expect(await run(project, plugins())).toEqual({ css: expect.stringContaining('theme-of-kit'), warnings: [] })
  })

  test('a nested import fails with the file and the fix', async () => {
    const project = projectWith({
      'app/src/app.css': `@import 'kit/all.css';`,
      'kit/src/all.css': `@import '@/theme.css';`,
    })
    await expect(run(project, plugins())).rejects.toThrow(/all\.css:1:10: "@\/theme\.css".*Write "\.\/theme\.css"/)
  })
})

test('listed after Tailwind, it says so', async () => {
  const project = workspace({ 'app/src/app.css': `${UTILITIES}@source '@kit/parts';`, 'kit/src/parts/a.html': '' }, [
    'tailwindcss',
  ])
  expect((await run(project, [tailwind(), aliases()])).warnings).toEqual([
    expect.stringMatching(/"@kit\/parts".*before it/),
  ])
})
