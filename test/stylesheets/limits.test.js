// What docs/reference/support.md says of Stylus, and of Sass in the plugins of Rollup.
import { expect, test } from 'vitest'
import { build, require as requireInRoot } from '../support/bundlers.js'
import { packageFolder } from '../support/project.js'
import { require, workspace } from './support.js'

const stylus = entry =>
  workspace(
    {
      'app/entry.js': entry,
      'app/src/a.styl': `@import '@/colors'\na\n  color main`,
      'app/src/colors.styl': 'main = #123456',
    },
    ['stylus'],
  )

test.for(['webpack', 'rspack'])('%s: stylus-loader asks the host, and so takes an alias', async host => {
  const rules = [{ test: /\.styl$/, use: [requireInRoot.resolve('css-loader'), require.resolve('stylus-loader')] }]
  const project = stylus(`import sheet from './src/a.styl'; export default String(sheet)`)
  expect((await build(host, project, { rules })).value).toContain('#123456')
})

test('in Vite, Stylus resolves by itself and fails by name', async () => {
  await expect(build('vite', stylus(`import './src/a.styl'`))).rejects.toThrow('@/colors')
})

test('so does Sass under rollup-plugin-postcss', async () => {
  const project = workspace({
    'app/entry.js': `import './src/a.scss'`,
    'app/src/a.scss': `@use '@/colors';`,
    'app/src/_colors.scss': '',
  })
  project.link('node_modules/sass', packageFolder('sass'))
  await expect(build('rollup', project, { after: [require('rollup-plugin-postcss')()] })).rejects.toThrow('@/colors')
})

test("Tailwind's own config file is loaded by Node, which fails by name", async () => {
  const project = workspace(
    {
      'app/src/app.css': `@import 'tailwindcss/utilities' source(none); @config '@/config.cjs';`,
      'app/src/config.cjs': `module.exports = require('@/colors.cjs')`,
      'app/src/colors.cjs': 'module.exports = {}',
    },
    ['tailwindcss'],
  )
  const before = [(await import('@tailwindcss/vite')).default()]
  await expect(build('vite', project, { before })).rejects.toThrow('@/colors.cjs')
})
