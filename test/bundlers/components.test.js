import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { build, require } from '../support/bundlers.js'
import { createProject, markers, tsconfig } from '../support/project.js'

const shared = {
  'tsconfig.json': tsconfig(
    { paths: { '@/*': ['./src/*'] } },
    { include: ['src/**/*.ts', 'src/**/*.vue', 'src/**/*.svelte'] },
  ),
  ...markers('src/title.ts', 'src/lang/en.ts'),
  'src/logo.svg': '<svg id="logo"/>',
  'src/_colors.scss': '$main: plum;',
  'src/base.css': '.base { color: teal }',
}

const script = `<script{setup} lang="ts">
import title from '@/title'
const load = (code: string) => import(\`@/lang/\${code}.ts\`)
</script>`
const style = `<style lang="scss">@use '@/colors'; p { color: colors.$main; background: url('@/logo.svg') }</style>`

const FRAMEWORKS = {
  vue: {
    source: `${script.replace('{setup}', ' setup')}\n<template><p @click="load('en')">{{ title.file }}<img src="@/logo.svg"></p></template>\n${style}\n<style src="@/base.css"></style>`,
    entry: `import { createSSRApp } from 'vue'; import { renderToString } from 'vue/server-renderer'; import Page from '@/Page.vue'; export default renderToString(createSSRApp(Page))`,
    plugin: async () => (await import('@vitejs/plugin-vue')).default(),
  },
  svelte: {
    source: `${script.replace('{setup}', '')}\n<button onclick={() => load('en')}><p>{title.file}</p></button>\n${style}`,
    entry: `import { render } from 'svelte/server'; import Page from '@/Page.svelte'; export default render(Page).body`,
    plugin: async () => {
      const { svelte, vitePreprocess } = await import('@sveltejs/vite-plugin-svelte')
      return svelte({ configFile: false, preprocess: vitePreprocess(), compilerOptions: { cssHash: () => 'scoped' } })
    },
  },
}

describe.each(Object.keys(FRAMEWORKS))('%s', name => {
  const { source, entry, plugin } = FRAMEWORKS[name]
  const page = `src/Page.${name}`

  test('script, template assets and styles build as with relative paths', async () => {
    const project = createProject(
      { ...shared, [page]: source, 'entry.js': `export { default } from './${page}'` },
      { install: [name, 'sass'] },
    )
    const aliased = await build('vite', project, { before: [await plugin()], external: [/^(?:vue|svelte)\b/] })
    expect(aliased.code).toMatch(/src\/title\.ts/)
    expect(aliased.code).toMatch(/src\/lang\/en\.ts/)
    expect(aliased.css).toMatch(/plum[^]*data:image\/svg/)
    project.write({ [page]: source.replaceAll('@/', './') })
    const relative = await build('vite', project, {
      plugin: false,
      before: [await plugin()],
      external: [/^(?:vue|svelte)\b/],
    })
    expect([aliased.code, aliased.css]).toEqual([relative.code, relative.css])
  })

  test('a Sass block takes a key that starts with "#"', async () => {
    const project = createProject(
      {
        ...shared,
        'package.json': { name: 'app', imports: { '#src/*': './src/*' } },
        [page]: source.replace(`'@/colors'`, `'#src/colors' as colors`),
        'entry.js': `export { default } from './${page}'`,
      },
      { install: [name, 'sass'] },
    )
    const { css } = await build('vite', project, { before: [await plugin()], external: [/^(?:vue|svelte)\b/] })
    expect(css).toContain('plum')
  })

  test('the dev server renders it', async () => {
    const project = createProject({ ...shared, [page]: source, 'entry.js': entry }, { install: [name, 'sass'] })
    expect(await (await build('vite-dev', project, { after: [await plugin()], config: { ssr: {} } })).value).toContain(
      'src/title.ts',
    )
  })
})

test.for(['webpack', 'rspack'])('%s with vue-loader: script, template assets and styles', async host => {
  const project = createProject(
    { ...shared, 'src/Page.vue': FRAMEWORKS.vue.source, 'entry.js': `export { default } from '@/Page.vue'` },
    { install: ['vue', 'sass'] },
  )
  const rules = [
    { test: /\.vue$/, loader: require.resolve('vue-loader') },
    {
      test: /\.ts$/,
      loader: require.resolve('babel-loader'),
      options: { presets: [[require.resolve('@babel/preset-typescript'), { allExtensions: true }]] },
    },
    { test: /\.s?css$/, type: 'javascript/auto', use: [require.resolve('css-loader'), require.resolve('sass-loader')] },
    { test: /\.svg$/, type: 'asset/inline' },
  ]
  const { code } = await build(host, project, {
    rules,
    external: ['vue'],
    after: [new (require('vue-loader').VueLoaderPlugin)()],
  })
  for (const expected of [
    '"src/title.ts"',
    '"src/lang/en.ts"',
    btoa(shared['src/logo.svg']),
    'color: plum',
    'color: teal',
  ])
    expect(code).toContain(expected)
})

test.for(['vite', 'vite-dev', 'rollup', 'rolldown', 'webpack', 'rspack'])(
  '%s: a Vue template keeps the "~" of a key, and drops that of a package',
  async host => {
    const image = name => `<svg><title>image-${name}</title></svg>`
    const project = createProject(
      {
        'tsconfig.json': tsconfig({ paths: { '~/*': ['./src/*'], '~art/*': ['./src/art/*'] } }),
        ...Object.fromEntries(['one', 'two', 'three', 'a b'].map(name => [`src/art/${name}.svg`, image(name)])),
        'node_modules/art/package.json': { name: 'art' },
        'node_modules/art/one.svg': image('wrong'),
        'node_modules/icons/package.json': { name: 'icons' },
        'node_modules/icons/star.svg': image('star'),
        'src/Plain.vue': `<template><img src="~/art/a%20b.svg"></template>`,
        'src/Page.vue': `<script setup>import Plain from './Plain.vue'</script>
        <template>
          <img src="~/art/one.svg" srcset="~/art/two.svg 2x, ~art/three.svg 3x"><img src="~icons/star.svg">
          <a href="~/art/one.svg" /><Plain />
        </template>`,
        'entry.js':
          host === 'vite-dev' ? FRAMEWORKS.vue.entry.replace('@/', '~/') : `export { default } from '~/Page.vue'`,
      },
      { install: ['vue'] },
    )
    const asText = {
      name: 'as-text',
      enforce: 'pre',
      load: id => (id.endsWith('.svg') ? `export default ${JSON.stringify(fs.readFileSync(id, 'utf8'))}` : null),
    }
    const rules = [
      { test: /\.vue$/, loader: require.resolve('vue-loader') },
      { test: /\.svg$/, type: 'asset/source' },
    ]
    const settings = ['webpack', 'rspack'].includes(host)
      ? { rules, after: [new (require('vue-loader').VueLoaderPlugin)()] }
      : { after: [asText, await FRAMEWORKS.vue.plugin()], config: host === 'vite-dev' ? { ssr: {} } : {} }
    const result = await build(host, project, { external: ['vue'], ...settings })
    const output = host === 'vite-dev' ? await result.value : result.code
    expect([...new Set(output.match(/(?<=image-)[\w ]+/g))].sort()).toEqual(['a b', 'one', 'star', 'three', 'two'])
    expect(output).toMatch(/href\W+~\/art\/one\.svg/)
  },
)
