// The cells of the table in docs/reference/support.md that no other test shows.
import fs from 'node:fs'
import vue from '@vitejs/plugin-vue'
import { compile } from 'svelte/compiler'
import { describe, expect, test } from 'vitest'
import { compileScript, parse } from 'vue/compiler-sfc'
import { build, jobFor, require, startVite } from '../support/bundlers.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'

const files = {
  'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
  ...markers('src/lang/en.js', 'src/lang/fr.js', 'src/title.js'),
  'src/logo.svg': '<svg id="logo"/>',
}

const projectWith = (entry, more, settings) => createProject({ ...files, 'entry.js': entry, ...more }, settings)

describe.each(['rollup', 'rolldown'])('%s', host => {
  test('a computed import is made relative for the plugins after ours', async () => {
    const project = projectWith('export default code => import(`@/lang/${code}.js`)')
    expect((await build(host, project)).code).toContain('`./src/lang/${code}.js`')
  })

  test('an asset reaches the plugin that loads it', async () => {
    const text = { name: 'text', load: id => (id.endsWith('.svg') ? `export default '${fs.readFileSync(id)}'` : null) }
    const { value } = await build(host, projectWith(`export { default } from '@/logo.svg'`), { after: [text] })
    expect(value).toBe(files['src/logo.svg'])
  })
})

test.for(['webpack', 'rspack'])(
  '%s takes the pattern of import.meta.glob as relative, and fails by name',
  async host => {
    const project = projectWith(`export default import.meta.glob('@/lang/*.js', { eager: true })`)
    await expect(build(host, project)).rejects.toThrow(/@[/\\]lang/)
  },
)

test('rolldown: new URL()', async () => {
  const project = projectWith(`export default new URL('@/logo.svg', import.meta.url)`)
  const { code } = await build('rolldown', project, { config: { experimental: { resolveNewUrlToAsset: true } } })
  expect(code).toMatch(/assets\/logo-[\w-]+\.svg/)
})

test.for(['rollup', 'rolldown', 'webpack', 'rspack', 'esbuild'])(
  '%s: the imports of a Svelte component',
  async host => {
    const toScript = file => compile(fs.readFileSync(file, 'utf8'), { generate: 'server' }).js.code
    const project = projectWith(`export { title as default } from '@/Page.svelte'`, {
      'src/Page.svelte': `<script module>export { default as title } from '@/title'</script>`,
      'loader.cjs': `module.exports = code => require(${JSON.stringify(require.resolve('svelte/compiler'))}).compile(code, { generate: 'server' }).js.code`,
    })
    const plugin =
      host === 'esbuild'
        ? {
            name: 'svelte',
            setup: build => build.onLoad({ filter: /\.svelte$/ }, ({ path }) => ({ contents: toScript(path) })),
          }
        : { name: 'svelte', load: id => (id.endsWith('.svelte') ? toScript(id) : null) }
    const settings = ['webpack', 'rspack'].includes(host)
      ? { rules: [{ test: /\.svelte$/, loader: project.path('loader.cjs') }] }
      : { after: [plugin] }
    const { value } = await build(host, project, { ...settings, external: ['svelte/internal/server'] })
    expect(value).toEqual({ file: 'src/title.js' })
  },
)

test("Vite's dev server leaves the src of a page's script as written, and serves its inline imports", async () => {
  const page = `<script type="module" src="@/title.js"></script><script type="module">import '@/lang/en.js'</script>`
  const server = await startVite(jobFor(projectWith('', { 'index.html': page })))
  const html = await server.transformIndexHtml('/index.html', page)
  expect(html).toContain('src="@/title.js"')
  const inline = /src="([^"]*html-proxy[^"]*)"/.exec(html)[1]
  expect((await server.transformRequest(inline.replaceAll('&amp;', '&'))).code).toContain('/src/lang/en.js')
})

test("Vite's pre-bundled packages are bundled again after the alias option changes", async () => {
  const project = projectWith(`export { default } from 'widget'`, {
    'node_modules/widget/package.json': { name: 'widget', type: 'module' },
    'node_modules/widget/index.js': `export { default } from 'engine'`,
    ...npmPackage('first'),
    ...npmPackage('second'),
  })
  const bundled = async engine => {
    const server = await startVite(
      jobFor(project, { options: { alias: { engine } }, config: { optimizeDeps: { include: ['widget'] } } }),
    )
    const { depsOptimizer } = server.environments.client
    await depsOptimizer.init()
    await server.transformRequest('/entry.js')
    const { file, processing } = depsOptimizer.metadata.depInfoList.find(({ id }) => id === 'widget')
    await processing
    await server.close()
    return fs.readFileSync(file, 'utf8')
  }
  expect(await bundled('first')).toContain('node_modules/first/index.js')
  expect(await bundled('second')).toContain('node_modules/second/index.js')
})

test.for(['rollup', 'rolldown', 'esbuild'])('%s: the imports of a Vue component', async host => {
  const toScript = file => compileScript(parse(fs.readFileSync(file, 'utf8')).descriptor, { id: 'page' }).content
  const inEsbuild = {
    name: 'vue',
    setup: build => build.onLoad({ filter: /\.vue$/ }, ({ path }) => ({ contents: toScript(path) })),
  }
  const page = { 'src/Page.vue': `<script>export { default } from '@/title'</script>` }
  const project = projectWith(`export { default } from '@/Page.vue'`, page, { install: ['vue'] })
  const { value } = await build(host, project, { after: [host === 'esbuild' ? inEsbuild : vue()] })
  expect(value).toMatchObject({ file: 'src/title.js' })
})
