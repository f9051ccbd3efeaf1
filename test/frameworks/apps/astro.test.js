import { expect, test } from 'vitest'
import {
  allOf,
  IMPORT_OWNERS,
  longTest,
  OUR_WARNING,
  OWNERS,
  readAll,
  run,
  serve,
  succeed,
  workspace,
} from '../support.js'

const CONFIG = `import aliases from 'unplugin-aliases/astro'\nexport default { integrations: [aliases({ alias: { brand$: './brand.ts' } })] }`

const site = files =>
  workspace({
    'app/astro.config.js': CONFIG,
    'app/brand.ts': `export default 'from-option'`,
    'app/src/pages/index.astro': `---
${IMPORT_OWNERS}
import brand from 'brand'
import Badge from '@/Badge.astro'
import Card from 'kit/Card.astro'
import 'kit/all.css'
---
<html><body><p>{owners} {brand}</p><Badge /><Card /></body></html>`,
    'app/src/Badge.astro': '<i>badge-of-app</i>',
    'app/src/theme.css': '.theme-of-app { color: red }',
    'app/src/scoped.css': '.scoped-of-app { color: red }',
    'app/src/client.ts': `console.log('client-of-app')`,
    'kit/src/Badge.astro': '<i>badge-of-kit</i>',
    'kit/src/Card.astro': `---
import Badge from '@/Badge.astro'
---
<Badge />
<script>import '@/client'</script>
<style>@import '@/scoped.css';</style>`,
    'kit/src/all.css': `@import '@/theme.css';`,
    'kit/src/theme.css': '.theme-of-kit { color: blue }',
    'kit/src/scoped.css': '.scoped-of-kit { color: blue }',
    'kit/src/client.ts': `console.log('client-of-kit')`,
    ...files,
  })

test('astro build: scripts, components and stylesheets', async () => {
  const project = site()
  expect(await succeed(project, 'astro build')).not.toMatch(OUR_WARNING)
  const built = readAll(project, 'app/dist', /\.(?:html|css|js)$/)
  expect(built).toContain(`${OWNERS} from-option`)
  expect(allOf('[a-z]+-of-(?:app|kit)', built)).toEqual([
    'badge-of-app',
    'badge-of-kit',
    'client-of-kit',
    'scoped-of-kit',
    'theme-of-kit',
  ])
})

longTest("a package's miss is not answered with the app's file", async () => {
  const project = site({ 'kit/src/client.ts': undefined })
  const { code, output } = await run(project, 'astro build')
  expect(output).toContain('Cannot resolve "@/client" from ../kit/src/Card.astro')
  expect(code).toBe(1)
})

longTest('astro dev', async () => {
  const server = await serve(site(), 'astro dev --host 127.0.0.1 --port PORT')
  for (const text of [`${OWNERS} from-option`, 'badge-of-kit', 'theme-of-kit']) await server.expectAt('/', text)
})
