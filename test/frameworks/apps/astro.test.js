import { expect, test } from 'vitest'
import {
  allOf,
  expectInBrowser,
  IMPORT_OWNERS,
  inBoth,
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

/** A component of the smallest renderer: a function that gives text. Only the browser shows the file's mark. */
const island = name =>
  `export default Object.assign(() => (import.meta.env.SSR ? '' : ' ${name}-of-WHO '), { isPlain: true })`
const image = name => `<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"><title>${name}-of-WHO</title></svg>`

const withIslands = (files, config = '') =>
  workspace({
    'app/astro.config.js': `import mdx from '@astrojs/mdx'
      import node from '@astrojs/node'
      import aliases from 'unplugin-aliases/astro'
      const [serverEntrypoint, clientEntrypoint] = ['server', 'client'].map(name => import.meta.dirname + '/' + name + '.js')
      const setUp = ({ addRenderer }) => addRenderer({ name: 'plain', serverEntrypoint, clientEntrypoint })
      export default {
        integrations: [aliases(), mdx(), { name: 'plain', hooks: { 'astro:config:setup': setUp } }],
        devToolbar: { enabled: false },
        ${config}
      }`,
    'app/server.js': `export default { name: 'plain', check: part => part.isPlain, renderToStaticMarkup: part => ({ html: part() }) }`,
    'app/client.js': 'export default element => part => { element.innerHTML = part() }',
    ...inBoth({
      'Loaded.ts': island('loaded'),
      'only/index.js': island('only'),
      'InMdx.js': island('mdx'),
      'Panel.astro': `---
import Loaded from '@/Loaded'
import * as parts from '@/only'
import Post from '@/Post.mdx'
---
<Loaded client:load /><parts.default client:only="plain" /><Post />`,
      'Post.mdx': `import InMdx from '@/InMdx.js'\n\n<InMdx client:load />`,
    }),
    'app/src/pages/index.astro': `---\nimport Panel from 'kit/Panel.astro'\n---\n<html><body><Panel /></body></html>`,
    ...files,
  })

const ISLANDS = ['loaded-of-kit', 'mdx-of-kit', 'only-of-kit']

test("the browser gets a package's own islands", async () => {
  const project = withIslands()
  expect(await succeed(project, 'astro build')).not.toMatch(OUR_WARNING)
  expect(allOf('[a-z]+-of-(?:app|kit)', readAll(project, 'app/dist', /\.js$/))).toEqual(ISLANDS)
})

longTest.for(['dev', 'build'])('in Chromium after astro %s: every place that Astro resolves', async command => {
  const project = withIslands(
    {
      ...inBoth({
        'Late.astro': '<p>deferred-of-WHO</p>',
        'Frame.astro': '<p>layout-of-WHO</p><slot />',
        'note.md': `---\nlayout: '@/Frame.astro'\n---\n![](@/markdown.svg)`,
        'posts/one.md': `---\ncover: '@/cover.svg'\n---\n![](@/content.svg)`,
        'posts/two.mdx': `---\ncover: '@/cover.svg'\n---\nimport Entry from '@/Entry.js'\n\n<Entry client:load />`,
        'Entry.js': island('entry'),
        ...Object.fromEntries(['markdown', 'content', 'cover'].map(name => [`${name}.svg`, image(name)])),
        'globbed/a.js': `export default 'glob-of-WHO'`,
        'action.ts': `export default 'action-of-WHO'`,
        'actions.ts': `import { defineAction } from 'astro:actions'
          import text from '@/action'
          export const server = { ask: defineAction({ handler: () => text }) }`,
        'worker.ts': `postMessage('worker-of-WHO')`,
        'script.ts': `import { actions } from 'astro:actions'
          const show = text => document.body.append(' ' + text + ' ')
          show('script-of-WHO')
          actions.ask.orThrow().then(show)
          new Worker(new URL('@/worker.ts', import.meta.url), { type: 'module' }).onmessage = ({ data }) => show(data)
          for (const { src } of document.images) fetch(src).then(reply => reply.text()).then(show)`,
        'More.astro': `---
import { getCollection, render } from 'astro:content'
import Late from '@/Late.astro'
import { Content } from '@/note.md'
const globbed = Object.values(import.meta.glob('@/globbed/*.js', { eager: true, import: 'default' }))
const entries = await getCollection('posts')
const posts = await Promise.all(entries.map(render))
---
<Late server:defer /><Content /><p>{globbed}</p>
{posts.map(post => <post.Content />)}<img src={entries[0].data.cover.src}>
<script src="@/script.ts"></script>`,
      }),
      'app/src/actions.ts': `export { server } from 'kit/actions.ts'`,
      'app/src/content.config.ts': `import { defineCollection } from 'astro:content'
        import { glob } from 'astro/loaders'
        import { z } from 'astro/zod'
        const loader = glob({ base: '../kit/src/posts', pattern: '*' })
        export const collections = { posts: defineCollection({ loader, schema: ({ image }) => z.object({ cover: image() }) }) }`,
      'app/src/pages/index.astro': `---
import More from 'kit/More.astro'
import Own from '@/Panel.astro'
import Panel from 'kit/Panel.astro'
---
<html><body><Own /><Panel /><More /></body></html>`,
    },
    `adapter: node({ mode: 'standalone' }), image: { service: { entrypoint: 'astro/assets/services/noop' } }`,
  )
  if (command === 'build') await succeed(project, 'astro build')
  const line = command === 'dev' ? 'astro dev --host 127.0.0.1 --port PORT' : 'node dist/server/entry.mjs'
  const places = ['deferred', 'layout', 'markdown', 'content', 'cover', 'entry', 'glob', 'action', 'worker', 'script']
  await expectInBrowser(await serve(project, line), '/', [
    ...ISLANDS,
    ...ISLANDS.map(mark => mark.replace('kit', 'app')),
    ...places.map(place => `${place}-of-kit`),
  ])
})
