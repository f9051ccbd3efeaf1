// Each recipe of docs/tools/frameworks.md, and each tool of which that page says that it needs nothing.
import { describe, expect, test } from 'vitest'
import { tsconfig } from '../../support/project.js'
import {
  expectInBrowser,
  IMPORT_OWNERS,
  inBoth,
  installed,
  OWNERS,
  readAll,
  serve,
  succeed,
  workspace,
} from '../support.js'

const PRINTS = { 'app/src/index.ts': `${IMPORT_OWNERS}console.log(owners)` }
const plugin = host => `import aliases from 'unplugin-aliases/${host}'\n`
/** Bundlers of libraries leave out what package.json declares. */
const BUNDLES_KIT = { 'app/package.json': { name: 'app', type: 'module' } }

describe('a recipe', () => {
  test('Rsbuild', async () => {
    const project = workspace({
      ...PRINTS,
      'app/rsbuild.config.js': `${plugin('rspack')}export default { tools: { rspack: { plugins: [aliases()] } } }`,
    })
    await succeed(project, 'rsbuild build')
    project.write({ 'app/out.cjs': readAll(project, 'app/dist', /\.js$/) })
    expect(await succeed(project, 'node out.cjs')).toContain(OWNERS)
  })

  test('SvelteKit', async () => {
    const project = workspace({
      'app/svelte.config.js': `export default { kit: { alias: { '@/*': 'src/*' } } }`,
      'app/tsconfig.json': { extends: './.svelte-kit/tsconfig.json' },
      'app/vite.config.js': `${plugin('vite')}import { sveltekit } from '@sveltejs/kit/vite'
        export default { plugins: [aliases(), sveltekit()] }`,
      'app/src/app.html': '<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
      'app/src/lib/word.ts': `export default 'from-lib'`,
      'app/src/routes/+page.js': 'export const prerender = true',
      'app/src/routes/+page.svelte': `<script>${IMPORT_OWNERS}import word from '$lib/word'
        import { browser } from '$app/environment'</script><p>{owners} {word} {browser}</p>`,
    })
    await succeed(project, 'vite build')
    expect(project.read('app/.svelte-kit/output/prerendered/pages/index.html')).toContain(`${OWNERS} from-lib false`)
  })

  test('React Router', async () => {
    const project = workspace({
      'app/package.json': { type: 'module', dependencies: { kit: '*', isbot: '*', '@react-router/node': '*' } },
      'app/react-router.config.js': `export default { appDirectory: 'src', prerender: true }`,
      'app/vite.config.js': `${plugin('vite')}import { reactRouter } from '@react-router/dev/vite'
        export default { plugins: [aliases(), reactRouter()] }`,
      'app/tsconfig.json': tsconfig({ jsx: 'react-jsx', paths: { '@/*': ['./src/*'] } }),
      'app/src/routes.ts': `export default [{ index: true, file: 'home.tsx' }]`,
      'app/src/root.tsx': `import { Outlet } from 'react-router'\nexport default () => <html><body><Outlet /></body></html>`,
      'app/src/home.tsx': `${IMPORT_OWNERS}export default () => <p>{owners}</p>`,
    })
    await succeed(project, 'react-router build')
    expect(project.read('app/build/client/index.html')).toContain(OWNERS)
  })

  test('tsup', async () => {
    const project = workspace({
      ...PRINTS,
      ...BUNDLES_KIT,
      'app/tsup.config.js': `${plugin('esbuild')}export default { entry: ['src/index.ts'], format: 'esm', esbuildPlugins: [aliases()] }`,
    })
    await succeed(project, 'tsup')
    expect(await succeed(project, 'node dist/index.js')).toContain(OWNERS)
  })

  test('tsup with dts, and without bundle', async () => {
    const project = workspace({
      'app/tsup.config.js': `${plugin('esbuild')}export default {
        entry: ['src/*.ts'], format: 'cjs', bundle: false, dts: { entry: 'src/index.ts' }, esbuildPlugins: [aliases()],
      }`,
      'app/package.json': { name: 'app' },
      'app/src/index.ts': `export { owner } from '@/owner'`,
    })
    await succeed(project, 'tsup')
    expect(await succeed(project, `node -p require('./dist').owner`)).toContain('owner-is-app')
    expect(project.read('app/dist/index.d.ts')).toContain('declare const owner: string')
  })

  test('NestJS', async () => {
    const compilerOptions = {
      module: 'commonjs',
      moduleResolution: 'node',
      target: 'es2022',
      skipLibCheck: true,
      types: [],
    }
    const configured = {
      ...compilerOptions,
      outDir: 'dist',
      rootDir: 'src',
      declaration: true,
      paths: { '@/*': ['./src/*'] },
    }
    const project = workspace({
      'app/package.json': { name: 'app', dependencies: { kit: '*' } },
      'app/nest-cli.json': { sourceRoot: 'src' },
      'app/tsconfig.json': { compilerOptions: { ...configured, experimentalDecorators: true }, include: ['src'] },
      'app/src/main.ts': `import { Module } from '@nestjs/common'
        import { NestFactory } from '@nestjs/core'
        ${IMPORT_OWNERS}
        @Module({ providers: [{ provide: 'owners', useValue: owners }] })
        class App {}
        NestFactory.createApplicationContext(App).then(app => console.log(app.get('owners')))`,
      'kit/package.json': { name: 'kit', main: 'dist/index.js' },
      'kit/tsconfig.json': { compilerOptions: configured, include: ['src'] },
    })
    await succeed(project, 'tsc', { cwd: project.path('kit') })
    await succeed(project, 'nest build')
    expect(project.read('app/dist/main.js')).toContain('require("./owner")')
    expect(await succeed(project, 'node --import unplugin-aliases/register dist/main.js')).toContain(OWNERS)
  })

  test('electron-vite', async () => {
    const project = workspace({
      ...BUNDLES_KIT,
      'app/electron.vite.config.js': `${plugin('vite')}export default {
        main: { plugins: [aliases()] }, preload: { plugins: [aliases()] }, renderer: { plugins: [aliases()] },
      }`,
      ...Object.fromEntries(
        ['main', 'preload', 'renderer'].map(part => [`app/src/${part}/index.ts`, PRINTS['app/src/index.ts']]),
      ),
      'app/src/renderer/index.html': '<script type="module" src="./index.ts"></script>',
    })
    await succeed(project, 'electron-vite build', { env: { ELECTRON_MAJOR_VER: '39' } })
    for (const part of ['main', 'preload', 'renderer'])
      expect(readAll(project, `app/out/${part}`, /\.m?js$/), part).toMatch(/owner-is-app[^]*owner-is-kit/)
  })
})

describe.each(['dev', 'build'])('in Chromium after %s, a package gets its own files', command => {
  const PLACES = ['loader', 'lazy', 'worker', 'image', 'style']
  const shared = inBoth({
    'text.server.js': `export default ' loader-of-WHO '`,
    'load.js': `export { default } from '@/text.server.js'`,
    'lazy.js': `export default 'lazy-of-WHO'`,
    'worker.js': `postMessage('worker-of-WHO')`,
    'image.svg': '<svg>image-of-WHO</svg>',
    'sheet.css': 'body { --mark: style-of-WHO }',
    'start.js': `export function start(show) {
      import('@/lazy.js').then(module => show(module.default))
      new Worker(new URL('@/worker.js', import.meta.url), { type: 'module' }).onmessage = ({ data }) => show(data)
      fetch(new URL('@/image.svg', import.meta.url)).then(reply => reply.text()).then(show)
      show(getComputedStyle(document.body).getPropertyValue('--mark'))
    }`,
  })
  const marks = PLACES.map(place => `${place}-of-kit`)
  const listening = '--host 127.0.0.1 --port PORT'

  test('SvelteKit', async () => {
    const project = workspace({
      ...shared,
      'app/svelte.config.js': `export default { kit: { alias: { '@/*': 'src/*' } } }`,
      'app/tsconfig.json': { extends: './.svelte-kit/tsconfig.json' },
      'app/vite.config.js': `${plugin('vite')}import { sveltekit } from '@sveltejs/kit/vite'
        export default { plugins: [aliases(), sveltekit()], server: { fs: { allow: ['..'] } } }`,
      'app/src/app.html': '<html><head>%sveltekit.head%</head><body><div>%sveltekit.body%</div></body></html>',
      'app/src/routes/+page.server.js': `import text from 'kit/load.js'\nexport const load = () => ({ text })`,
      'app/src/routes/+page.svelte': `<script>import Page from 'kit/Page.svelte'; let { data } = $props()</script>{data.text}<Page />`,
      'kit/src/Page.svelte': `<script>
        import { onMount } from 'svelte'
        import { start } from '@/start.js'
        let shown = $state('')
        onMount(() => start(text => (shown += ' ' + text)))
        </script><p>{shown}</p><style>@import '@/sheet.css';</style>`,
    })
    if (command === 'build') await succeed(project, 'vite build')
    await expectInBrowser(
      await serve(project, `vite ${command === 'dev' ? 'dev' : 'preview'} ${listening}`),
      '/',
      marks,
    )
  })

  test('React Router', async () => {
    const project = workspace({
      ...shared,
      'app/package.json': { type: 'module', dependencies: { kit: '*', isbot: '*', '@react-router/node': '*' } },
      'app/react-router.config.js': `export default { appDirectory: 'src', prerender: true }`,
      'app/vite.config.js': `${plugin('vite')}import { reactRouter } from '@react-router/dev/vite'
        export default { plugins: [aliases(), process.env.PREVIEW ? [] : reactRouter()],
          build: { outDir: 'build/client' }, server: { fs: { allow: ['..', ${JSON.stringify(installed())}] } } }`,
      'app/src/routes.ts': `export default [{ index: true, file: '../../kit/src/home.jsx' }]`,
      'app/src/root.jsx': `import { Outlet, Links, Scripts } from 'react-router'
        export default () => <html><head><Links /></head><body><Outlet /><Scripts /></body></html>`,
      'kit/src/home.jsx': `import { useEffect, useState } from 'react'
        import text from '@/text.server.js'
        import { start } from '@/start.js'
        import '@/sheet.css'
        export const loader = () => text
        export default function Home({ loaderData }) {
          const [shown, setShown] = useState('')
          useEffect(() => start(text => setShown(before => before + ' ' + text)), [])
          return <p>{loaderData}{shown}</p>
        }`,
    })
    if (command === 'build') await succeed(project, 'react-router build')
    const [line, env] = command === 'dev' ? ['react-router dev', {}] : ['vite preview', { PREVIEW: '1' }]
    await expectInBrowser(await serve(project, `${line} ${listening}`, { env }), '/', marks)
  })
})

describe('nothing is needed', () => {
  test('Bun', async () => {
    const project = workspace(PRINTS)
    expect(await succeed(project, 'bun src/index.ts')).toContain(OWNERS)
    await succeed(project, 'bun build src/index.ts --outfile out.js')
    expect(await succeed(project, 'node out.js')).toContain(OWNERS)
  })

  test('Playwright', async () => {
    const project = workspace({
      'app/src/a.spec.ts': `import { test } from '@playwright/test'\n${IMPORT_OWNERS}test('a', () => console.log(owners))`,
    })
    expect(await succeed(project, 'playwright test')).toContain(OWNERS)
  })

  const library = files =>
    workspace({
      'app/tsconfig.json': tsconfig(
        { rootDir: 'src', types: [], skipLibCheck: true, paths: { '@/*': ['./src/*'] } },
        { include: ['src'] },
      ),
      'app/src/index.ts': `export { owner } from '@/owner'`,
      ...files,
    })

  test('Rslib', async () => {
    const project = library({
      'app/rslib.config.js': `export default { lib: [{ format: 'esm', bundle: false, dts: true }] }`,
    })
    await succeed(project, 'rslib build')
    for (const file of ['index.js', 'index.d.ts'])
      expect(project.read(`app/dist/${file}`)).toMatch(/from ['"]\.\/owner/)
  })
})
