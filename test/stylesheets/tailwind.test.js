// The bundler plugins, in projects where Tailwind or postcss-import reads a stylesheet first.
import tailwindPostcss from '@tailwindcss/postcss'
import tailwindVite from '@tailwindcss/vite'
import postcssImport from 'postcss-import'
import { describe, expect, test } from 'vitest'
import { build, jobFor, require as requireInRoot, startVite } from '../support/bundlers.js'
import { tsconfig } from '../support/project.js'
import { marksIn, require, workspace } from './support.js'

const TAILWIND = ['tailwindcss', '@tailwindcss/postcss']
const UTILITIES = `@import 'tailwindcss/utilities' source(none);\n`

const withLoader = (plugin, type) => ({
  config: {
    output: { publicPath: '/' },
    entry: { main: { import: './entry.js', baseUri: 'file:///' } },
    ...(type === 'css/auto' && { experiments: { css: true } }),
  },
  rules: [
    { test: /\.svg$/, type: 'asset/inline' },
    {
      test: /\.css$/,
      type,
      use: [
        ...(type === 'css/auto' ? [] : [requireInRoot.resolve('css-loader')]),
        {
          loader: require.resolve('postcss-loader'),
          options: { postcssOptions: { config: false, plugins: [plugin] } },
        },
      ],
    },
  ],
})

const SETUPS = [
  // Listed first, as it may be in a framework's preset.
  { name: 'Vite with its plugin', host: 'vite', settings: () => ({ before: [tailwindVite()] }), asksForImports: true },
  {
    name: 'Vite with PostCSS',
    host: 'vite',
    settings: () => ({ config: { css: { postcss: { plugins: [tailwindPostcss()] } } } }),
    asksForImports: true,
    knowsUrlOwners: true,
  },
  ...['webpack', 'rspack'].flatMap(host => [
    { name: `${host} with css-loader`, host, settings: () => withLoader(tailwindPostcss(), 'javascript/auto') },
    { name: `${host} with built-in CSS`, host, settings: () => withLoader(tailwindPostcss(), 'css/auto') },
  ]),
]

async function cssOf({ name, host, settings }, project, more = {}) {
  const isInScript = name.includes('css-loader')
  if (isInScript) project.write({ 'app/entry.js': `import sheet from './src/app.css'; export default String(sheet)` })
  const own = settings()
  const result = await build(host, project, { ...own, ...more, config: { ...own.config, ...more.config } })
  const css = isInScript ? result.value : result.css
  return { css: css.replace(/\/\*[^]*?\*\//g, ''), warnings: result.warnings.join('\n') }
}

describe.each(SETUPS)('$name', setup => {
  test('each directive gives what the relative path gives', async () => {
    const sheet = (own, kit) => `${UTILITIES}@import '${own}theme.css'; @import '${own}colors';
      @source '${kit}parts'; @source '${kit}one.html'; @source '${kit}more/**/*.{html,txt}'; @source not '${kit}parts/old';
      @plugin '${own}plugin'; @config '${own}config.cjs';
      h1 { @apply text-brand; background: url(${own}mark.svg) }`
    const project = workspace(
      {
        'app/src/app.css': sheet('@/', '@kit/'),
        'app/src/colors.css': '@theme { --color-brand: #123456 }',
        'app/src/plugin.js': `module.exports = ({ addBase }) => addBase({ '.from-plugin': { top: '0' } })`,
        'app/src/config.cjs': `module.exports = { plugins: [({ addBase }) => addBase({ '.from-config': { top: '1px' } })] }`,
        'kit/src/parts/a.html': '<a class="underline">',
        'kit/src/parts/old/a.html': '<a class="uppercase">',
        'kit/src/one.html': '<a class="italic">',
        'kit/src/more/deep/a.html': '<a class="flex">',
      },
      TAILWIND,
    )
    const aliased = await cssOf(setup, project)
    for (const text of ['theme-of-app', '#123456', 'from-plugin', 'from-config', '.underline', '.italic', '.flex'])
      expect(aliased.css).toContain(text)
    expect([aliased.css.includes('uppercase'), marksIn(aliased.css), aliased.warnings]).toEqual([false, ['app'], ''])
    project.write({ 'app/src/app.css': sheet('./', '../../kit/src/') })
    expect(aliased).toEqual(await cssOf(setup, project, { plugin: false }))
  })

  test("@reference takes an alias, also one that the host's own alias repeats", async () => {
    const project = workspace(
      {
        'app/src/app.css': `@reference '@/colors.css';\nh1 { @apply text-brand }`,
        'app/src/colors.css': '@theme { --color-brand: #123456 }',
      },
      TAILWIND,
    )
    const config = { resolve: { alias: { '@': project.path('app/src') } } }
    expect((await cssOf(setup, project, { config })).css).toContain('#123456')
  })

  test('an alias in a nested file is right, or a warning has the file, the name and the fix', async () => {
    const project = workspace(
      {
        'app/src/app.css': `${UTILITIES}@import 'kit/card.css'; @import './own.css';`,
        'app/src/own.css': `.own { background: url('@/mark.svg') }`,
        'kit/src/card.css': `@source '@/parts';\n.card { background: url('@/mark.svg') }`,
        'kit/src/parts/a.html': '<a class="underline">',
      },
      TAILWIND,
    )
    const { css, warnings } = await cssOf(setup, project)
    expect(warnings).toMatch(/kit\/src\/card\.css:1:10: "@\/parts".*Tailwind.*Write "\.\/parts"/)
    if (setup.knowsUrlOwners) expect([marksIn(css), warnings.includes('mark.svg')]).toEqual([['kit', 'app'], false])
    else expect(warnings).toMatch(/kit\/src\/card\.css:2:26: "@\/mark\.svg".*Write "\.\/mark\.svg"/)
    expect(warnings).not.toContain('own.css')
  })

  test("a nested import reaches its own package's file, or fails with the fix", async () => {
    const project = workspace(
      { 'app/src/app.css': `${UTILITIES}@import '@kit/all.css';`, 'kit/src/all.css': `@import '@/theme.css';` },
      TAILWIND,
    )
    const warnings = []
    const config = { resolve: { alias: { '@': project.path('app/src') } } }
    const result = cssOf(setup, project, { warnings, config })
    if (setup.asksForImports)
      return expect(await result).toEqual({ css: expect.stringContaining('theme-of-kit'), warnings: '' })
    await expect(result).rejects.toThrow('@/theme.css')
    expect(warnings.join()).toMatch(/kit\/src\/all\.css:1:10: "@\/theme\.css".*Write "\.\/theme\.css"/)
  })

  test('a source that reaches nothing is reported, and one beside the stylesheet beats baseUrl', async () => {
    const project = workspace(
      {
        'app/tsconfig.json': tsconfig({ baseUrl: '.', paths: { '@/*': ['./src/*'] } }),
        'app/src/app.css': `${UTILITIES}@source '@/prats'; @source 'parts'; @source '*.html';`,
        'app/src/parts/a.html': '<a class="underline">',
        'app/parts/a.html': '<a class="italic">',
        'app/a.html': '<a class="italic">',
      },
      TAILWIND,
    )
    const { css, warnings } = await cssOf(setup, project)
    expect([css.includes('.underline'), css.includes('.italic')]).toEqual([true, false])
    expect(warnings).toContain('Cannot resolve "@/prats" from src/app.css')
  })
})

test("Vite's dev server gives a package's stylesheet its own files", async () => {
  const project = workspace(
    { 'kit/src/all.css': `${UTILITIES}@import '@/theme.css';\n.card { background: url('@/mark.svg') }` },
    TAILWIND,
  )
  const server = await startVite(
    jobFor(project, { before: [tailwindVite()], config: { server: { fs: { allow: [project.dir] } } } }),
  )
  const { code } = await server.transformRequest(`/@fs/${project.path('kit/src/all.css')}?direct`)
  expect([code.includes('theme-of-kit'), marksIn(code)]).toEqual([true, ['kit']])
})

test("a nested import needs no extension in an environment of the user's own", async () => {
  const project = workspace(
    { 'app/src/app.css': `${UTILITIES}@import '@kit/all';`, 'kit/src/all.css': `@import '@/theme';` },
    TAILWIND,
  )
  const server = await startVite(jobFor(project, { before: [tailwindVite()], config: { environments: { edge: {} } } }))
  expect((await server.environments.edge.transformRequest('/src/app.css?inline')).code).toContain('theme-of-kit')
})

test.for(['vite', 'webpack', 'rspack'])("%s: @reference in a Vue component's style block", async host => {
  const project = workspace(
    {
      'app/entry.js': `export { default } from '@/Page.vue'`,
      'app/src/Page.vue': `<template><h1 /></template><style>@reference '@/colors.css'; h1 { @apply text-brand }</style>`,
      'app/src/colors.css': '@theme { --color-brand: #123456 }',
    },
    TAILWIND,
  )
  project.link('node_modules/vue', requireInRoot.resolve('vue/package.json').replace('package.json', ''))
  const { rules } = withLoader(tailwindPostcss(), 'javascript/auto')
  const settings =
    host === 'vite'
      ? { before: [tailwindVite(), (await import(requireInRoot.resolve('@vitejs/plugin-vue'))).default()] }
      : {
          rules: [{ test: /\.vue$/, loader: requireInRoot.resolve('vue-loader') }, ...rules],
          after: [new (requireInRoot('vue-loader').VueLoaderPlugin)()],
        }
  const { css, code } = await build(host, project, { ...settings, external: ['vue'] })
  expect(css + code).toContain('#123456')
})

test.for(['webpack', 'rspack'])('%s: postcss-import follows an alias, and a nested URL is warned of', async host => {
  const project = workspace(
    {
      'app/src/app.css': `@import '@/theme.css'; @import '@kit/card.css';`,
      'kit/src/card.css': `.card { background: url('@/mark.svg') }`,
    },
    ['postcss-import'],
  )
  const setup = { name: 'css-loader', host, settings: () => withLoader(postcssImport(), 'javascript/auto') }
  const { css, warnings } = await cssOf(setup, project)
  expect(css).toContain('theme-of-app')
  expect(warnings).toMatch(/kit\/src\/card\.css:1:26: "@\/mark\.svg".*postcss-import/)
})

test.for(['vite', 'webpack', 'rspack'])('%s: a stylesheet that is imported as text stays as written', async host => {
  const sheet = `@import '@/theme.css';`
  const project = workspace(
    { 'app/entry.js': `export { default } from './src/app.css?raw'`, 'app/src/app.css': sheet },
    TAILWIND,
  )
  expect((await build(host, project, { rules: [{ resourceQuery: /raw/, type: 'asset/source' }] })).value).toBe(sheet)
})

test("webpack with Tailwind's own loader, and an alias in source()", async () => {
  const project = workspace(
    {
      'app/src/app.css': `@import 'tailwindcss/utilities' source('@kit/parts'); @import '@/theme.css';`,
      'kit/src/parts/a.html': '<a class="underline">',
    },
    ['tailwindcss', '@tailwindcss/webpack'],
  )
  const rules = [
    { test: /\.css$/, use: [requireInRoot.resolve('css-loader'), require.resolve('@tailwindcss/webpack')] },
  ]
  const { css } = await cssOf({ name: 'css-loader', host: 'webpack', settings: () => ({ rules }) }, project)
  expect(css).toMatch(/\.underline[^]*theme-of-app/)
})
