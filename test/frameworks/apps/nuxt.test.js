import { expect, test } from 'vitest'
import { IMPORT_OWNERS, longTest, OUR_WARNING, OWNERS, run, serve, succeed, workspace } from '../support.js'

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
    'app/src/pages/index.vue': `<script setup>\n${IMPORTS}\nimport { NuxtLink } from '#components'\nimport written from 'written/key'\n</script>
      <template><p>{{ all }} {{ written }}</p><NuxtLink to="/" /><FromLayer /></template>`,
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
  await expectPageAndRoute(await serve(project, 'node .output/server/index.mjs'))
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
