// Astro applies the app's `paths` to every stylesheet before Vite resolves it.
import { expect, test } from 'vitest'
import { allOf, longTest, readAll, run, succeed, workspace } from '../support.js'

const site = files =>
  workspace({
    'app/astro.config.js': `import aliases from 'unplugin-aliases/vite'\nexport default { vite: { plugins: [aliases()] } }`,
    'app/src/pages/index.astro': `---\nimport 'kit/all.css'\nimport Card from 'kit/Card.astro'\n---\n<html><body><Card /></body></html>`,
    'app/src/theme.css': '.theme-of-app { color: red }',
    'app/src/block.css': '.block-of-app { color: red }',
    'app/src/mark.svg': '<svg id="mark-of-app"/>',
    'kit/src/all.css': `@import '@/theme.css';\np { background: url('@/mark.svg') }`,
    'kit/src/Card.astro': `<p />\n<style is:global>@import '@/block.css'; b { background: url('@/mark.svg') }</style>`,
    'kit/src/theme.css': '.theme-of-kit { color: blue }',
    'kit/src/block.css': '.block-of-kit { color: green }',
    'kit/src/mark.svg': '<svg id="mark-of-kit"/>',
    ...files,
  })

test("the Vite plugin alone gives a package's stylesheets their own files", async () => {
  const project = site()
  await succeed(project, 'astro build')
  const output = readAll(project, 'app/dist', /\.(?:html|css|svg)$/)
  expect(allOf('(?:theme|block|mark)-of-\\w+', output)).toEqual(['block-of-kit', 'mark-of-kit', 'theme-of-kit'])
})

longTest("a file that the package lacks is a miss, and not the app's", async () => {
  const { code, output } = await run(site({ 'kit/src/theme.css': undefined }), 'astro build')
  expect([code, output]).toEqual([1, expect.stringContaining('Cannot resolve "@/theme.css" from ../kit/src/all.css')])
})
