// `npm run test:versions` runs this with the very release of each host that we name as the oldest.
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { build, HOSTS, require } from './support/bundlers.js'
import { createProject, markers, packageFolder, repository } from './support/project.js'
import { node, standard } from './support/tools.js'
import { babelRule, exporting, marks, site } from './transpile/support.js'

const FILES = { ...standard(), ...markers('src/a.js') }

/** A project that sees every installed package. */
const app = files =>
  createProject({ ...FILES, ...files }, { links: { node_modules: path.join(repository, 'node_modules') } })

async function run(project, program, ...args) {
  const env = { NODE_ENV: '', VITEST: '', TEST: '', NUXT_TELEMETRY_DISABLED: '1', STORYBOOK_DISABLE_TELEMETRY: '1' }
  const { code, stdout, stderr } = await node(project.root, [program, ...args], env)
  expect(code, stdout + stderr).toBe(0)
  return stdout + stderr
}

function textBelow(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).filter(name => /\.m?js$/.test(name))
  return names.map(name => fs.readFileSync(path.join(folder, name), 'utf8')).join('\n')
}

describe.runIf(process.env.FIRST_RELEASES)('the first releases', () => {
  describe.for(HOSTS)('%s', host => {
    test("an outside source gets the app's Babel config, and loses its types", async () => {
      const project = site(
        { 'site/.babelrc': marks('app'), ...exporting('typed.ts', `export default 'runs:' as string`) },
        ['@babel/core', '@babel/preset-typescript'],
      )
      expect((await build(host, project)).value).toBe('runs:app')
    })

    test('a second build in one process follows an edit to `paths`', async () => {
      const project = createProject({ ...FILES, ...markers('lib/a.js'), 'entry.js': `export { default } from '@/a'` })
      const plugin = require(`unplugin-aliases/${host.replace('-dev', '')}`)()
      expect((await build(host, project, { plugin })).value.file).toBe('src/a.js')
      project.write(standard({ paths: { '@/*': ['./lib/*'] } }))
      expect((await build(host, project, { plugin })).value.file).toBe('lib/a.js')
    })
  })

  describe.for(['webpack', 'rspack'])('%s', host => {
    test("an outside source gets the app's babel-loader and .babelrc", async () => {
      const project = site({ 'site/.babelrc': marks('app') }, ['@babel/core'])
      const rules = [babelRule({ include: project.path('site/src') })]
      expect((await build(host, project, { rules })).value).toBe('runs:app')
    })

    // Rspack 1.0 does not let a plugin change the folder of a computed import.
    test.runIf(host === 'webpack')('a computed import', async () => {
      const project = createProject({
        ...FILES,
        'entry.js': "export default require(`@/${String('a')}.js`).default",
      })
      expect((await build(host, project)).value.file).toBe('src/a.js')
    })
  })

  test('Babel, called synchronously by @babel/register', async () => {
    const project = app({
      'babel.config.json': { plugins: ['unplugin-aliases/babel'] },
      'src/b.js': `module.exports = 'reached b'`,
      'src/main.js': `console.log(require('@/b'))`,
      'start.js': `require('@babel/register')({ cache: false }); require('./src/main.js')`,
    })
    expect(await run(project, 'start.js')).toContain('reached b')
  })

  test('Jest', async () => {
    const project = app({
      'package.json': { jest: { resolver: 'unplugin-aliases/jest', transform: {} } },
      'src/b.js': `module.exports = 'b'`,
      'src/b.test.js': `test('b', () => expect(require('@/b')).toBe('b'))`,
    })
    expect(await run(project, path.join(packageFolder('jest'), 'bin/jest.js'), '--no-watchman')).toContain('1 passed')
  })

  test('PostCSS', async () => {
    const project = app({
      'src/logo.svg': '',
      'run.js': `require('postcss')([require('unplugin-aliases/postcss')()])
        .process('a { background: url(@/logo.svg) }', { from: 'src/pages/a.css' }).then(({ css }) => console.log(css))`,
    })
    expect(await run(project, 'run.js')).toContain('url(../logo.svg)')
  })

  test('Nuxt', { timeout: 300_000 }, async () => {
    const project = app({
      'tsconfig.json': { compilerOptions: { paths: { 'own/*': ['./src/*'] } } },
      'nuxt.config.js': `export default { telemetry: false, modules: ['unplugin-aliases/nuxt'] }`,
      ...markers('src/b.js'),
      'app.vue': `<script setup>\nimport a from 'own/a'\n</script><template>{{ a.file }}</template>`,
      'server/api/b.js': `import b from 'own/b'\nexport default defineEventHandler(() => b)`,
    })
    await run(project, path.join(packageFolder('nuxt'), 'bin/nuxt.mjs'), 'build')
    expect(textBelow(project.path('.output/public'))).toContain('"src/a.js"')
    expect(textBelow(project.path('.output/server/chunks'))).toContain('"src/b.js"')
  })

  test('Storybook', { timeout: 300_000 }, async () => {
    const project = app({
      '.storybook/main.js': `module.exports = {
        stories: ['../src/*.stories.js'], framework: '@storybook/html-vite', addons: ['unplugin-aliases/storybook'] }`,
      'src/a.stories.js': `import a from '@/a'\nexport default { title: 'A' }\nexport const Plain = () => a.file`,
    })
    await run(project, path.join(packageFolder('storybook'), 'index.js'), 'build', '--disable-telemetry')
    expect(textBelow(project.path('storybook-static/assets'))).toContain('"src/a.js"')
  })
})
