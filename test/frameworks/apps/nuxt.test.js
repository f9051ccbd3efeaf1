import { expect, test } from 'vitest'
import { tsconfig } from '../../support/project.js'
import {
  expectInBrowser,
  IMPORT_OWNERS,
  inBoth,
  longTest,
  OUR_WARNING,
  OWNERS,
  run,
  serve,
  succeed,
  workspace,
} from '../support.js'

const config = {
  srcDir: 'src',
  extends: ['../layer'],
  telemetry: false,
  devtools: { enabled: false },
  compatibilityDate: '2026-01-01',
  typescript: { tsConfig: { compilerOptions: { paths: { 'written/*': ['../written/*'] } } } },

  modules: [['unplugin-aliases/nuxt', { alias: { brand$: './brand.ts', db$: './db/mock.ts' } }]],
}

/** Imports through Nuxt's own aliases, and through an option. */
const IMPORTS = `${IMPORT_OWNERS}
import { useRuntimeConfig } from '#imports'
import tilde from '~/tilde'
import shared from '#shared/value'
import brand from 'brand'
const all = [owners, tilde, shared, brand, typeof useRuntimeConfig].join(' ')`
const ALL = `${OWNERS} tilde shared brand function`

const site = files =>
  workspace({
    'app/nuxt.config.ts': `export default defineNuxtConfig({ ...${JSON.stringify(config)},
      nitro: { alias: { db: process.cwd() + '/db/live.ts' } } })`,
    'app/db/mock.ts': `export default 'mock db'`,
    'app/db/live.ts': `export default 'live db'`,
    'app/server/api/db.ts': `import db from 'db'\nexport default defineEventHandler(() => db)`,
    'app/tsconfig.json': {
      files: [],
      references: ['app', 'server', 'shared', 'node'].map(name => ({ path: `./.nuxt/tsconfig.${name}.json` })),
    },
    'app/written/key.ts': `export default 'written'`,
    'app/brand.ts': `export default 'brand'`,
    'app/shared/value.ts': `export default 'shared'`,
    'app/src/tilde.ts': `export default 'tilde'`,
    'app/src/pages/index.vue': `<script setup>\n${IMPORTS}\nimport { NuxtLink } from '#components'\nimport written from 'written/key'\nimport Logo from 'kit/Logo.vue'\n</script>
      <template><p>{{ all }} {{ written }}</p><NuxtLink to="/" /><FromLayer /><Logo /></template>`,
    'kit/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '~/*': ['./src/*'] } }),
    ...inBoth({
      'Logo.vue': '<template><img src="~/assets/logo.svg"></template>',
      'assets/logo.svg': '<svg>logo-of-WHO</svg>',
    }),
    'app/server/api/all.ts': `${IMPORTS}\nexport default defineEventHandler(() => all)`,
    'layer/package.json': { name: 'layer', type: 'module' },
    'layer/nuxt.config.ts': 'export default {}',
    // As in Nuxt's starter for layers, whose generated config says that `@/` is the playground's.
    'layer/tsconfig.json': { extends: './.playground/.nuxt/tsconfig.json' },
    'layer/.playground/.nuxt/tsconfig.json': {
      compilerOptions: { paths: { '@/*': ['../*'] } },
      include: ['../../**/*'],
    },
    'layer/.playground/owner.ts': `export const owner = 'owner-is-playground'`,
    'layer/app/owner.ts': `export const owner = 'owner-is-layer'`,
    'layer/app/components/FromLayer.vue': `<script setup>\nimport { owner } from '@/owner'\n</script><template>{{ owner }}</template>`,
    ...files,
  })

async function expectPageAndRoute(server) {
  await server.expectAt('/', `${ALL} written`)
  await server.expectAt('/', 'owner-is-layer')
  await server.expectAt('/api/all', ALL)
  await server.expectAt('/api/db', 'live db')
}

async function buildAndServe(project) {
  expect(await succeed(project, 'nuxt build')).not.toMatch(OUR_WARNING)
  const server = await serve(project, 'node .output/server/index.mjs')
  await expectPageAndRoute(server)
  await server.expectAt('/', 'logo-of-kit')
}

test('nuxt build: a page, a layer and a server route', () => buildAndServe(site()))

longTest("nuxt build of an app whose tsconfig does not repeat Nuxt's aliases", async () => {
  await buildAndServe(site({ 'app/tsconfig.json': { compilerOptions: { paths: { 'written/*': ['./written/*'] } } } }))
})

longTest('nuxt dev', async () => {
  await expectPageAndRoute(await serve(site(), 'nuxt dev --host 127.0.0.1 --port PORT --no-fork'))
})

longTest("a package's miss in a server route is not answered with the app's file", async () => {
  const project = site({
    'kit/src/broken.ts': `export { default } from '@/tilde'`,
    'app/server/api/broken.ts': `export { default } from 'kit/broken.ts'`,
  })
  const { code, output } = await run(project, 'nuxt build')
  expect(output).toContain('Cannot resolve "@/tilde" from ../kit/src/broken.ts')
  expect(code).toBe(1)
})

longTest.for(['dev', 'build'])('in Chromium after nuxt %s: every place that Nuxt resolves', async command => {
  const project = site({
    'app/nuxt.config.ts': `export default defineNuxtConfig({ ...${JSON.stringify(config)},
      components: [process.cwd() + '/../kit/src/parts'],
      imports: { dirs: [process.cwd() + '/../kit/src/auto'] },
      plugins: [process.cwd() + '/../kit/src/plugin.ts'],
      hooks: { 'pages:extend': pages => { pages.push({ path: '/kit', file: process.cwd() + '/../kit/src/Page.vue' }) } },
    })`,
    ...inBoth({
      ...Object.fromEntries(
        ['island', 'client', 'auto', 'plugged', 'meta', 'lazy'].map(name => [
          `${name}-text.ts`,
          `export default ' ${name}-of-WHO '`,
        ]),
      ),
      'parts/Island.server.vue': `<script setup>import text from '~/island-text'</script><template><p>{{ text }}</p></template>`,
      'parts/Late.client.vue': `<script setup>import text from '~/client-text'</script><template><p>{{ text }}</p></template>`,
      'auto/useText.ts': `import text from '@/auto-text'\nexport const useText = () => text`,
      'plugin.ts': `import text from '~/plugged-text'\nexport default defineNuxtPlugin(() => ({ provide: { text } }))`,
      'Lazy.vue': `<script setup>import text from '~/lazy-text'</script><template><p>{{ text }}</p></template>`,
      'worker.ts': `postMessage('worker-of-WHO')`,
      'assets/at.svg': '<svg>at-of-WHO</svg>',
      'assets/block.css': '#styled { --mark: style-of-WHO }',
      'Page.vue': `<script setup>
        import Logo from '~/Logo.vue'
        import meta from '~/meta-text'
        definePageMeta({ meta })
        const Lazy = defineLazyHydrationComponent('idle', () => import('~/Lazy.vue'))
        const shown = ref([useText(), useRoute().meta.meta, useNuxtApp().$text])
        const show = text => shown.value.push(text)
        onMounted(() => {
          new Worker(new URL('~/worker.ts', import.meta.url), { type: 'module' }).onmessage = ({ data }) => show(data)
          for (const { src } of document.images) fetch(src).then(reply => reply.text()).then(show)
          show(getComputedStyle(document.getElementById('styled')).getPropertyValue('--mark'))
        })
        </script>
        <template><div id="styled">{{ shown }}<Island /><Late /><Lazy /><Logo /><img src="@/assets/at.svg"></div></template>
        <style src="~/assets/block.css"></style>`,
    }),
  })
  if (command === 'build') await succeed(project, 'nuxt build')
  const line = command === 'dev' ? 'nuxt dev --host 127.0.0.1 --port PORT --no-fork' : 'node .output/server/index.mjs'
  const server = await serve(project, line)
  await server.expectAt('/kit', 'auto-of-')
  const places = ['island', 'client', 'auto', 'plugged', 'meta', 'lazy', 'worker', 'at', 'logo', 'style']
  await expectInBrowser(
    server,
    '/kit',
    places.map(place => `${place}-of-kit`),
  )
})
