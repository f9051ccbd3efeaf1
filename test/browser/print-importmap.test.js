import { expect, test } from 'vitest'
import { setUp, withAlias } from '../cli/support.js'
import { openPage, serve } from '../support/browser.js'
import { markers, tsconfig } from '../support/project.js'

/** What `entry` exports in a page that has the printed map and no build. */
async function loadInPage(project, entry) {
  const html = `<!doctype html><meta charset="utf-8"><script type="importmap">${project.ok('print', 'importmap').stdout}</script>
    <script type="module">window.loaded = import('./${entry}').then(module => module.default)</script>`
  project.write({ 'index.html': html })
  const page = await openPage()
  await page.goto(await serve(project.dir))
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
    'jsconfig.json': tsconfig({
      paths: {
        '@/*': ['./src/*', './second/*'],
        '@/odd/*': ['./100% c# é/*'],
        '@config': ['./src/config'],
        '@shared': ['./shared/index.js'],
      },
    }),
    'shared/jsconfig.json': withAlias(),
    'shared/index.js': 'export { default } from "@/a.js"',
    ...markers(...Object.values(reached)),
    'src/main.js': `export default (await Promise.all([${Object.keys(reached).map(name => `import('${name}')`)}])).map(module => module.default.file)`,
  })
  expect(await loadInPage(project, 'src/main.js')).toEqual(Object.values(reached))
})

test('for TypeScript, the map names the output of tsc', async () => {
  const project = setUp({
    'tsconfig.json': withAlias({ rootDir: 'src', outDir: 'dist', types: [] }),
    ...markers('src/a/index.ts'),
    'src/main.ts': 'export { default } from "@/a"',
  })
  project.tsc('ts7')
  expect(await loadInPage(project, 'dist/main.js')).toEqual({ file: 'src/a/index.ts' })
})
