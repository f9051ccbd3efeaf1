import { once } from 'node:events'
import fs from 'node:fs'
import { createServer } from 'node:http'
import path from 'node:path'
import { chromium } from 'playwright-core'
import { expect, onTestFinished, test } from 'vitest'
import { setUp, withAlias } from '../cli/support.js'
import { markers, tsconfig } from '../support/project.js'

const executablePath = process.env.PATH.split(path.delimiter).map(folder => path.join(folder, 'chromium')).find(file => fs.existsSync(file))

/** What `entry` exports in a page that has the printed map and no build. */
async function loadInPage(project, entry) {
  const html = `<!doctype html><meta charset="utf-8"><script type="importmap">${project.ok('print', 'importmap').stdout}</script>
    <script type="module">window.loaded = import('./${entry}').then(module => module.default)</script>`
  const server = createServer((request, response) => {
    const file = project.path(decodeURIComponent(new URL(request.url, 'http://localhost').pathname))
    if (request.url === '/') response.setHeader('content-type', 'text/html').end(html)
    else fs.readFile(file, (error, bytes) => response.writeHead(error ? 404 : 200, { 'content-type': 'text/javascript' }).end(bytes))
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => void server.close())
  expect(executablePath, 'chromium must be on PATH').toBeDefined()
  const browser = await chromium.launch({ executablePath })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  await page.goto(`http://127.0.0.1:${server.address().port}/`)
  return page.evaluate('window.loaded')
}

test('a page with no build loads each alias through the printed map', async () => {
  const reached = {
    '@/a.js': 'src/a.js',
    '@/a': 'src/a.js',
    '@/folder': 'src/folder/index.js',
    '@/only-second.js': 'second/only-second.js',
    '@/odd/b.js': '100% c# é/b.js',
    '@config': 'src/config.js',
    '#env': 'src/web.js',
    '#lib/sum': 'lib/sum.js',
    '@shared': 'shared/src/a.js',
  }
  const project = setUp({
    'package.json': { imports: { '#env': { browser: './src/web.js', default: './src/a.js' }, '#lib/*': './lib/*.js' } },
    'jsconfig.json': tsconfig({ paths: { '@/*': ['./src/*', './second/*'], '@/odd/*': ['./100% c# é/*'], '@config': ['./src/config'], '@shared': ['./shared/index.js'] } }),
    'shared/jsconfig.json': withAlias(),
    'shared/index.js': 'export { default } from "@/a.js"',
    ...markers(...Object.values(reached)),
    'src/main.js': `export default (await Promise.all([${Object.keys(reached).map(name => `import('${name}')`)}])).map(module => module.default.file)`,
  })
  expect(await loadInPage(project, 'src/main.js')).toEqual(Object.values(reached))
})

test('for TypeScript, the map names the output of tsc', async () => {
  const project = setUp({ 'tsconfig.json': withAlias({ rootDir: 'src', outDir: 'dist', types: [] }), ...markers('src/a/index.ts'), 'src/main.ts': 'export { default } from "@/a"' })
  project.tsc('ts7')
  expect(await loadInPage(project, 'dist/main.js')).toEqual({ file: 'src/a/index.ts' })
})
