import fs from 'node:fs'
import { expect, test } from 'vitest'
import { markers, npmPackage, tsconfig } from '../../support/project.js'
import {
  allOf,
  expectInBrowser,
  frameworkProject,
  inBoth,
  longTest,
  readAll,
  run,
  serve,
  succeed,
  TWO_PACKAGES,
} from '../support.js'

const NEXT = 'node site/node_modules/next/dist/bin/next'

const IMPORTS = {
  '@/total': 'site/src/total.ts',
  '@/sum.js': 'site/src/sum.ts',
  '@/env': 'site/fakes/env.ts',
  '~/logo': 'site/brand/logo.ts',
  '~/menu': 'site/src/menu.ts',
  greet: 'site/lib/greet.js',
  big: 'site/node_modules/small/index.js',
  'icon-home': 'site/icons/home.ts',
  'common/typed': 'common/typed.ts',
  kit: 'kit/src/total.ts',
  cart: 'cart/src/price.ts',
  own: 'site/own.js',
}

const page = `${Object.keys(IMPORTS)
  .map((name, index) => `import v${index} from '${name}'\n`)
  .join('')}
export default function Page() { return <p id="files">{[${Object.keys(IMPORTS).map((_, index) => `v${index}.file`)}].join(' ')}</p> }`

const workspacePackage = (name, paths, specifier) => ({
  [`${name}/package.json`]: { name, main: 'src/index.ts' },
  [`${name}/tsconfig.json`]: tsconfig({ paths }),
  [`${name}/src/index.ts`]: `export { default } from '${specifier}'`,
})

const site = () =>
  frameworkProject(
    {
      'site/package.json': {
        name: 'site',
        dependencies: { kit: '*', cart: '*' },
        imports: { '#ink/*': './src/ink/*' },
      },
      'site/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], 'common/*': ['../common/*'] } }),
      'site/next.config.mjs': `import { withAliases } from 'unplugin-aliases/next'
    export default withAliases(async () => ({
      typescript: { ignoreBuildErrors: true },
      turbopack: { resolveAlias: { own: './own.js' } },
      webpack(config, { dir }) {
        config.resolve.alias.own = dir + '/own.js'
        return config
      },
    }), {
      alias: [
        { find: '@/env', replacement: './fakes/env.ts' },
        { find: '~/logo', replacement: './brand/logo' },
        { find: '~', replacement: './src' },
        { find: 'big', replacement: 'small' },
        { find: /^icon-(\\w+)$/, replacement: './icons/$1' },
      ],
      importMap: { imports: { greet: './lib/greet.js' } },
    })`,
      ...markers(
        ...Object.values(IMPORTS),
        'site/src/total.js',
        'site/src/env.ts',
        'site/src/logo.ts',
        'site/src/only-in-site.ts',
      ),
      ...npmPackage('big', 'site/node_modules/big'),
      ...npmPackage('small', 'site/node_modules/small'),
      'site/node_modules/big/index.js': `exports.file = 'site/node_modules/big/index.js'`,
      'common/typed.ts': `enum Name { Own = 'common/typed.ts' }\nexport default { file: Name.Own as string }`,
      ...workspacePackage('kit', { '@/*': ['./src/*'] }, '@/total'),
      ...workspacePackage('cart', { '~cart/*': ['./src/*'] }, '~cart/price'),
      'site/pages/old.jsx': page,
      'site/pages/url.jsx': `import { url } from '../../kit/src/url'\nexport default () => <p>{url.pathname}</p>`,
      'site/app/page.jsx': page,
      'site/app/layout.jsx': `import '@/main.css'
        import '@/inked.scss'
        import '../../kit/src/card.scss'
        import localFont from 'next/font/local'
        import { font } from '../../kit/src/font'
        const body = localFont({ src: '@/body.woff2', adjustFontFallback: false })
        export default function Layout({ children }) {
          return <html className={font.className}><body className={body.className}>{children}</body></html>
        }`,
      'kit/src/url.ts': `export const url = new URL('@/mark.svg', import.meta.url)`,
      'site/src/mark.svg': 'url-of-site',
      'kit/src/mark.svg': 'url-of-kit',
      'kit/src/font.ts': `import load from 'next/font/local'
        export const font = load({ src: [{ path: '@/body.woff2' }], adjustFontFallback: false })`,
      'site/src/body.woff2': 'font-of-site',
      'kit/src/body.woff2': 'font-of-kit',
      'site/src/inked.scss': `@use '#ink/tones';`,
      'site/src/ink/_tones.scss': '.sass-of-ink { color: red }',
      'kit/src/card.scss': `@use '@/frame';`,
      'kit/src/_frame.scss': '.sass-of-kit { color: blue }',
      'site/src/_frame.scss': '.sass-of-site { color: green }',
      'site/src/main.css': `@import '@/theme.css';`,
      'site/src/theme.css': '.from-theme { color: red }',
    },
    { root: 'site', links: { 'site/node_modules/kit': 'kit', 'site/node_modules/cart': 'cart' } },
  )

test.for(['--turbopack', '--webpack'])('next build %s', async bundler => {
  const project = site()
  // From the folder above, so that the working directory is not the app's.
  const build = () => run(project, `${NEXT} build site ${bundler}`, { cwd: project.dir })
  const { code, output } = await build()
  expect(code, output).toBe(0)
  for (const file of ['app/index.html', 'pages/old.html']) {
    expect(/id="files">([^<]*)/.exec(project.read(`site/.next/server/${file}`))[1].split(' '), file).toEqual(
      Object.values(IMPORTS),
    )
  }
  const assets = fs.readdirSync(project.path('site/.next/static'), { recursive: true })
  expect(
    assets
      .filter(file => file.endsWith('.css'))
      .map(file => project.read(`site/.next/static/${file}`))
      .join(''),
  ).toContain('.from-theme')
  const styled = allOf(
    '(?:font|sass|url)-of-(?:ink|kit|site)',
    readAll(project, 'site/.next/static', /\.(?:css|woff2|svg)$/),
  )
  expect(styled).toEqual(['font-of-kit', 'font-of-site', 'sass-of-ink', 'sass-of-kit', 'url-of-kit'])
  expect(output).not.toContain('sass-loader')
  expect(/\.\.\/kit\/tsconfig\.json.*clashes with/.test(output), output).toBe(bundler === '--turbopack')

  // The next build must not take the package's answer from Next's cache.
  project.write({
    'kit/tsconfig.json': tsconfig({ paths: { '@/*': ['../../beyond-the-root/*', './lib/*'] } }),
    ...markers('kit/lib/total.ts'),
    'kit/lib/_frame.scss': '',
    'kit/lib/mark.svg': 'url-of-lib',
    'kit/lib/body.woff2': 'font-of-lib',
  })
  expect(await build()).toMatchObject({ code: 0 })
  expect(project.read('site/.next/server/app/index.html')).toContain('kit/lib/total.ts')

  // Left to itself, Next would take the app's file of that name.
  project.write({ 'kit/src/index.ts': `export { default } from '@/only-in-site'` })
  const broken = await build()
  expect(broken.output).toContain('Cannot resolve "@/only-in-site" from ../kit/src/index.ts')
  expect(broken.code).toBe(1)
})

longTest('next dev finds the app that its command line names, among others', async () => {
  const project = site()
  project.write({ 'next.config.js': '', 'other/next.config.js': '' })
  const server = await serve(project, `${NEXT} dev site --turbopack -H 127.0.0.1 -p PORT`, { cwd: project.dir })
  await server.expectAt('/', Object.values(IMPORTS).join(' '))
})

longTest('a program that starts Next for another folder needs no root', async () => {
  const project = site()
  project.write({
    'server.cjs': `const app = require('./site/node_modules/next')({ dev: true, turbopack: true, dir: 'site' })
    app.prepare().then(() => require('http').createServer(app.getRequestHandler()).listen(process.env.PORT, '127.0.0.1'))`,
  })
  const server = await serve(project, 'node server.cjs', { cwd: project.dir })
  await server.expectAt('/', Object.values(IMPORTS).join(' '))
})

longTest('a source that only a relative import reaches is compiled, with no notice of externalDir', async () => {
  const project = frameworkProject(
    {
      'site/next.config.mjs': `import { withAliases } from 'unplugin-aliases/next'\nexport default withAliases({})`,
      'site/pages/index.jsx': `import { name } from '../../common/typed'\nexport default () => <p>{name}</p>`,
      'site/tsconfig.json': tsconfig({}),
      'common/typed.ts': `export const name: string = 'from-outside'`,
    },
    { root: 'site' },
  )
  const { code, output } = await run(project, `${NEXT} build site --webpack`, { cwd: project.dir })
  expect(code, output).toBe(0)
  expect(output).not.toMatch(/externalDir|\[unplugin-aliases\]/)
  expect(project.read('site/.next/server/pages/index.html')).toContain('from-outside')
})

longTest.for([
  ['dev', '--turbopack'],
  ['build', '--turbopack'],
  ['dev', '--webpack'],
  ['build', '--webpack'],
])('in Chromium after next %s %s: every place that Next.js resolves', async ([command, bundler]) => {
  const project = frameworkProject(
    {
      ...TWO_PACKAGES,
      'app/next.config.mjs': `import { withAliases } from 'unplugin-aliases/next'
        export default withAliases({ typescript: { ignoreBuildErrors: true } })`,
      ...inBoth({
        'server.js': `export default ' server-of-WHO '`,
        'action.js': `'use server'\nexport async function ask() { return 'action-of-WHO' }`,
        'Lazy.jsx': `export default () => <p>lazy-of-WHO</p>`,
        'worker.js': `postMessage('worker-of-WHO')`,
        'url.txt': 'url-of-WHO',
        'image.svg': '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"><title>image-of-WHO</title></svg>',
        'route-text.js': `export default 'route-of-WHO'`,
        'get.js': `import text from '@/route-text'\nexport const GET = () => new Response(text)`,
        'sheet.css': 'body { --mark: style-of-WHO }',
        'Client.jsx': `'use client'
          import dynamic from 'next/dynamic'
          import { useEffect, useState } from 'react'
          import { ask } from '@/action'
          import image from '@/image.svg'
          import '@/sheet.css'
          const Lazy = dynamic(() => import('@/Lazy'), { ssr: false })
          export default function Client() {
            const [shown, setShown] = useState('')
            const show = text => setShown(before => before + ' ' + text)
            useEffect(() => {
              ask().then(show)
              new Worker(new URL('@/worker.js', import.meta.url)).onmessage = ({ data }) => show(data)
              for (const url of [image.src, new URL('@/url.txt', import.meta.url).href, '/get'])
                fetch(url).then(reply => reply.text()).then(show)
              show(getComputedStyle(document.body).getPropertyValue('--mark'))
            }, [])
            return <div>{shown}<Lazy /></div>
          }`,
        'Page.jsx': `import Client from '@/Client'\nimport text from '@/server'\nexport default () => <div>{text}<Client /></div>`,
      }),
      'app/app/page.jsx': `export { default } from 'kit/Page.jsx'`,
      'app/app/get/route.js': `export { GET } from 'kit/get.js'`,
      'app/app/layout.jsx': 'export default ({ children }) => <html><body>{children}</body></html>',
    },
    { root: 'app', links: { 'app/node_modules/kit': 'kit' } },
  )
  const next = 'node node_modules/next/dist/bin/next'
  if (command === 'build') await succeed(project, `${next} build ${bundler}`)
  const server = await serve(project, `${next} ${command === 'dev' ? `dev ${bundler}` : 'start'} -H 127.0.0.1 -p PORT`)
  const places = ['server', 'action', 'lazy', 'worker', 'url', 'image', 'route', 'style']
  await expectInBrowser(
    server,
    '/',
    places.map(place => `${place}-of-kit`),
  )
})
