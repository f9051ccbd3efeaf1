import fc from 'fast-check'
import { expect, test } from 'vitest'
import { Engine } from '../../src/core/engine.ts'
import { openPage, serve } from '../support/browser.js'
import { runs, TIMEOUT } from '../support/generated.js'
import { createProject } from '../support/project.js'

const one = (...values) => fc.constantFrom(...values)
const table = (key, value) => fc.array(fc.tuple(key, value), { maxLength: 6, size: 'max' }).map(Object.fromEntries)
const entries = table(
  one(
    'a',
    'a/',
    'a/b',
    'a/b/',
    './x.js',
    '/page/x.js',
    '/lib/',
    'https://cdn.example/',
    'é',
    'a*',
    '__proto__',
    'data:text/',
  ),
  one(
    './one.js',
    '/two.js',
    './lib/',
    '/lib/deep/',
    '../up/',
    'https://cdn.example/v2/',
    'bare',
    './a b/',
    './q.js?v=1',
    './%41/',
    null,
    7,
  ),
)
const importMap = fc.record({
  imports: entries,
  scopes: table(one('/page/', './old/', '/page/old/m.js', '/', '/pa'), entries),
})

const IMPORTERS = ['m.js', 'page/m.js', 'page/old/m.js']
const SPECIFIERS = [
  'a',
  'a/',
  'a/b',
  'a/b/c.js',
  'a/../z.js',
  'a/c/../d.js',
  'a/é x.js',
  './x.js',
  '/page/x.js',
  '/lib/y.js',
  'https://cdn.example/z.js',
  'é',
  'a*',
  'ab',
  '__proto__',
  'toString',
  'data:text/x',
]

test('import maps mean what they mean to Chromium', { timeout: TIMEOUT }, async () => {
  const project = createProject(
    Object.fromEntries(
      IMPORTERS.map(file => [file, 'export const resolve = specifier => import.meta.resolve(specifier)']),
    ),
  )
  const [page, origin] = await Promise.all([openPage(), serve(project.dir)])
  let mapped = 0

  await fc.assert(
    fc.asyncProperty(fc.array(importMap, { minLength: 1, maxLength: 2 }), async maps => {
      const scripts = maps.map(map => `<script type="importmap">${JSON.stringify(map)}</script>`)
      project.write({
        'page/index.html': `<!doctype html>${scripts.join('')}${IMPORTERS.map((file, index) => `<script type="module" src="/${file}" id="m${index}"></script>`).join('')}`,
      })
      await page.goto(`${origin}/page/index.html`)
      // As text, since the test runner would rewrite `import()`.
      const theirs = await page.evaluate(`Promise.all(${JSON.stringify(IMPORTERS)}.map(async (file) => {
      const { resolve } = await import('/' + file)
      return ${JSON.stringify(SPECIFIERS)}.map((specifier) => { try { return decodeURI(resolve(specifier)) } catch { return 'fails' } })
    }))`)

      const engine = new Engine({ root: project.dir, importMap: './page/index.html' }, { warn() {} })
      const ours = IMPORTERS.map(file =>
        SPECIFIERS.map(specifier => {
          const [match] = engine.matches(specifier, project.path(file))
          if (!match) return /^\.?\/|:/.test(specifier) ? new URL(specifier, `${origin}/${file}`).href : 'fails'
          mapped++
          const [target] = match.targets
          return !target
            ? 'fails'
            : target.kind === 'url'
              ? decodeURI(target.url)
              : origin + target.path.slice(project.dir.length) + target.query
        }),
      )
      const labelled = answers =>
        answers.flatMap((row, at) =>
          row.map((answer, index) => `${SPECIFIERS[index]} from ${IMPORTERS[at]}: ${answer}`),
        )
      expect(labelled(ours)).toEqual(labelled(theirs))
    }),
    runs(60),
  )
  expect(mapped).toBeGreaterThan(300)
})
