// What esbuild and its plugins do without us, they do with us. Each test runs with an alias that esbuild knows, and
// with one that it does not. The judge is the same project with relative paths and no plugin.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { eachMapping, originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import { describe, expect, onTestFinished, test } from 'vitest'
import { build, configs, jobFor, require } from '../support/bundlers.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'

const esbuild = require('esbuild')
const options = { alias: { '~': './src' } }
const CONFIG = { 'tsconfig.json': tsconfig({ jsx: 'react', jsxFactory: 'String', paths: { '@/*': ['./src/*'] } }) }
/** It gives 'b' only if esbuild applies its tsconfig, so an alias that esbuild does not know must be rewritten. */
const TAG = { 'src/tag.tsx': 'export default <b />' }

const plugin = (name, setup) => ({ name, setup })
const stamp = filter =>
  plugin('stamp', ({ onLoad }) =>
    onLoad({ filter }, ({ path }) => ({ contents: fs.readFileSync(path, 'utf8').replace('VERSION', '2.0') })),
  )
const run = (files, settings) =>
  build('esbuild', createProject({ ...CONFIG, ...TAG, ...files }), { options, ...settings })
const valueOf = async (...args) => (await run(...args)).value
const resultOf = (project, settings) =>
  esbuild.build(configs.esbuild(jobFor(project, { options, ...settings }))).catch(failure => failure)

describe.for(['@/', '~/'])('%s', start => {
  const importTag = `import tag from '${start}tag'\n`

  test('an aliased file keeps its tsconfig and its module type', async () => {
    const { value, warnings } = await run({
      'package.json': { type: 'module' },
      'node_modules/posing/package.json': {},
      'node_modules/posing/index.js': `exports.__esModule = true; exports.default = 1`,
      'src/kind.js': `import posing from 'posing'\nexport default typeof posing`,
      'entry.js': `import tag from '${start}tag'; import kind from '${start}kind'; export default [tag, kind]`,
    })
    expect([value, warnings]).toEqual([['b', 'object'], []])
  })

  test.for([
    ['a file', { './src/server.js': false }, './src/server.js'],
    ['a file, through an alias', { './src/server.js': false }, `${start}server`],
    ['a file, through an alias with its extension', { 'src/server.js': false }, `${start}server.js`],
  ])('the `browser` field turns off %s', async ([, browser, specifier]) => {
    const files = {
      'package.json': { browser },
      'src/server.js': `${importTag}console.log('SERVER', tag)`,
      'entry.js': `import '${specifier}'; export default 1`,
    }
    expect((await run(files)).code).not.toContain('SERVER')
    expect((await run(files, { before: [stamp(/entry/)] })).code).not.toContain('SERVER')
    expect((await run(files, { config: { platform: 'node' } })).code).toContain('SERVER')
  })

  test('the `browser` field turns off a linked package', async () => {
    const project = createProject(
      {
        ...CONFIG,
        ...TAG,
        'package.json': { browser: { server: false } },
        'server/package.json': { name: 'server' },
        'server/index.js': `${importTag}console.log('SERVER', tag)`,
        'entry.js': `import 'server'`,
      },
      { links: { 'node_modules/server': 'server' } },
    )
    expect((await build('esbuild', project, { options })).code).not.toContain('SERVER')
  })

  test('the loader of the longest extension holds', async () => {
    const files = {
      'sample.raw.js': importTag,
      'view.dom.js': `${importTag}export default tag + <i />`,
      'entry.js': `import text from './sample.raw.js'; import view from './view.dom.js'; export default [text, view]`,
    }
    const config = { loader: { '.raw.js': 'text', '.dom.js': 'jsx' } }
    expect(await valueOf(files, { config })).toEqual([importTag, 'bi'])
  })

  test.for([
    `export default (require => require('NAME'))(String)`,
    `export default (({ require }) => require('NAME'))({ require: String })`,
    `const createRequire = () => String\nconst require = createRequire(import.meta.url)\nexport default require('NAME')`,
    `const createRequire = () => String\nexport default createRequire(import.meta.url)('NAME')`,
    `export default require('NAME')\nfunction require(name) { return name }`,
    `export default (() => { { var require = String } return require('NAME') })()`,
  ])("a `require` that is not esbuild's keeps its argument: %s", async code => {
    const entry = `${importTag}${code.replace('NAME', `${start}tag`)}\n`
    expect(await valueOf({ 'entry.js': entry })).toBe(`${start}tag`)
  })

  test("esbuild's `require` beside another one is followed", async () => {
    const entry = `{ let require = String; require('a') }\nexport default require('${start}tag').default`
    expect(await valueOf({ 'entry.js': entry })).toBe('b')
  })

  describe.for(['before', 'after'])('a plugin %s us', place => {
    test.for([
      ['with the importer', ({ kind, importer, resolveDir }) => ({ kind, importer, resolveDir })],
      ['without the importer', ({ kind, resolveDir }) => ({ kind, resolveDir })],
    ])('may pass each import on through build.resolve, %s', { timeout: 20_000 }, async ([, optionsOf]) => {
      const lister = plugin('lister', build =>
        build.onResolve({ filter: /./ }, request =>
          request.pluginData?.listed
            ? undefined
            : build.resolve(request.path, { ...optionsOf(request), pluginData: { listed: true } }),
        ),
      )
      const files = {
        ...markers('src/a.js'),
        'src/b.js': `export { default } from '${start}a'`,
        'entry.js': `import a from '${start}a'; import b from '${start}b'; export default [a.file, a === b]`,
      }
      expect(await valueOf(files, { [place]: [lister] })).toEqual(['src/a.js', true])
    })

    test('loads the importer', async () => {
      const files = {
        ...markers('src/a.js'),
        'entry.js': `import a from '${start}a'\nexport default [a.file, 'VERSION']`,
      }
      const { value, warnings } = await run(files, { [place]: [Object.freeze(stamp(/\.js$/))] })
      expect([value, warnings]).toEqual([['src/a.js', '2.0'], []])
    })

    test('may ask for one alias many times at once', async () => {
      const asker = plugin('asker', build =>
        build.onLoad({ filter: /entry/ }, async ({ path }) => {
          const request = { kind: 'import-rule', importer: path, resolveDir: build.initialOptions.absWorkingDir }
          const found = await Promise.all(
            Array.from({ length: 40 }, async (_, index) => {
              await new Promise(resolve => setTimeout(resolve, index / 4))
              return (await build.resolve(`${start}a.css`, request)).path.endsWith('a.css')
            }),
          )
          return { contents: `export default ${found.every(Boolean)}` }
        }),
      )
      expect(await valueOf({ 'src/a.css': '', 'entry.js': '' }, { [place]: [asker] })).toBe(true)
    })
  })

  test('later plugins keep their warnings, their names on errors, and the meaning of an empty result', async () => {
    const project = createProject({
      ...CONFIG,
      ...Object.fromEntries(['spared', 'linted', 'failing'].map(name => [`src/${name}.js`, `console.log('VERSION')`])),
      'entry.js': `import '${start}spared'\nimport '${start}linted'`,
    })
    const after = [
      plugin('spare', ({ onLoad }) => onLoad({ filter: /spared/ }, () => ({}))),
      plugin('lint', ({ onLoad }) => onLoad({ filter: /linted/ }, () => ({ warnings: [{ text: 'untidy' }] }))),
      plugin('fail', ({ onLoad }) => onLoad({ filter: /failing/ }, () => Promise.reject(new Error('broken')))),
      stamp(/\.js$/),
    ]
    const setups = after.map(({ setup }) => setup)
    const said = messages => messages.map(({ pluginName, text }) => `${pluginName}: ${text}`)
    expect(said((await resultOf(project, { after })).warnings)).toEqual(['lint: untidy'])
    expect(project.read('.out/bundle.cjs')).not.toContain('2.0')
    project.write({ 'entry.js': `import '${start}failing'` })
    expect(said((await resultOf(project, { after })).errors)).toEqual(['fail: broken'])
    expect(after.map(({ setup }) => setup)).toEqual(setups)
  })

  test('a later plugin may be a module namespace, and keeps its `watchFiles`', async () => {
    const project = createProject({
      ...CONFIG,
      'src/a.js': `export default 'a'`,
      'entry.js': `export { default } from '${start}a'`,
      'notes.txt': 'one',
      'plugin.mjs': `export const name = 'watcher'
        export const setup = build =>
          build.onLoad({ filter: /entry/ }, () => ({ watchFiles: [build.initialOptions.absWorkingDir + '/notes.txt'] }))`,
    })
    let builds = 0
    const counter = plugin('counter', build => build.onEnd(({ errors }) => void (builds += errors.length ? 0 : 1)))
    const after = [require(project.path('plugin.mjs')), counter]
    const context = await esbuild.context(configs.esbuild(jobFor(project, { options, after })))
    onTestFinished(() => context.dispose())
    await context.watch()
    await expect.poll(() => builds, { timeout: 30_000 }).toBe(1)
    project.write({ 'notes.txt': 'two' })
    await expect.poll(() => builds, { timeout: 30_000 }).toBeGreaterThan(1)
  })

  test('an earlier plugin is asked for each importer and each kind of import', async () => {
    const project = createProject({
      ...CONFIG,
      ...TAG,
      'fake.js': `export default 'fake'`,
      'demo.js': `export { default } from '${start}tag'`,
      'entry.js': `${importTag}import demo from './demo.js'
        export default import('${start}tag')
        .then(late => [tag, demo, late.default])`,
    })
    const fake = plugin('fake', ({ onResolve }) =>
      onResolve({ filter: /^.\/tag$/ }, ({ path, importer, kind }) =>
        path[0] !== '.' && (importer.endsWith('demo.js') || kind === 'dynamic-import')
          ? { path: project.path('fake.js') }
          : undefined,
      ),
    )
    expect(await (await build('esbuild', project, { options, before: [fake] })).value).toEqual(['b', 'fake', 'fake'])
  })

  test('a later plugin that makes every bare name external gets no alias', async () => {
    const all = plugin('all', ({ onResolve }) => onResolve({ filter: /^[^./]/ }, () => ({ external: true })))
    const entry = `${importTag}import { external } from 'dep'; export default [tag, external]`
    const { value, warnings } = await run({ ...npmPackage('dep'), 'entry.js': entry }, { after: [all] })
    expect([value, warnings]).toEqual([['b', 'dep'], []])
  })

  test("a message quotes the user's line, at the user's column", async () => {
    const line = `const é = require('${start}tag'); é = 2`
    const project = createProject({ ...CONFIG, ...TAG, 'entry.js': `// first\r\n${line}\r\n` })
    const [{ location, notes }] = (await resultOf(project)).errors
    const column = Buffer.byteLength(line) - Buffer.byteLength('é = 2')
    expect(location).toMatchObject({ line: 2, column, length: 2, lineText: line })
    expect(notes[0].location).toMatchObject({ column: 6, lineText: line })
  })

  test.for(['c#.js', '100%.js', 'a b.js'])("the source map names %s, and leads to the user's text", async entry => {
    const mapOf = async (name, settings) => {
      const code = `import tag from '${name}'; console.log(tag)`
      const project = createProject({ ...CONFIG, ...TAG, [entry]: code })
      await resultOf(project, { entry, sourcemap: true, ...settings })
      return { code, map: JSON.parse(project.read('.out/bundle.cjs.map')), output: project.read('.out/bundle.cjs') }
    }
    const { code, map, output } = await mapOf(`${start}tag`)
    expect(map.sources).toEqual((await mapOf('./src/tag', { plugin: false })).map.sources)
    expect(map.sourcesContent).toContain(code)
    const line = output.split('\n').findIndex(text => text.startsWith('console.log')) + 1
    expect(originalPositionFor(new TraceMap(map), { line, column: 0 }).column).toBe(code.indexOf('console'))
  })

  // Before 0.25, esbuild itself misreads the sources of a map in another folder.
  const elsewhere = Number(esbuild.version.split('.')[1]) < 25 ? [] : ['maps/built.js.map']

  test.for(['inline', 'built.js.map', ...elsewhere])('a file keeps its own source map: %s', async place => {
    const source = `import tag from '${start}tag'\n\nconsole.log(tag as string)`
    const sourcefile = place.startsWith('maps') ? '../source.ts' : 'source.ts'
    const built = await esbuild.transform(source, { loader: 'ts', minifyWhitespace: true, sourcemap: true, sourcefile })
    const url = place === 'inline' ? `data:application/json;base64,${btoa(built.map)}` : place
    const files = { 'built.js': `${built.code}//# sourceMappingURL=${url}\n`, [place]: built.map }
    const project = createProject({ ...CONFIG, ...TAG, ...files })
    await resultOf(project, { entry: 'built.js', sourcemap: true })
    const map = new TraceMap(project.read('.out/bundle.cjs.map'))
    const lines = project.read('.out/bundle.cjs').split('\n')
    const places = []
    eachMapping(map, ({ generatedLine, generatedColumn, source, originalLine, originalColumn }) => {
      if (lines[generatedLine - 1].startsWith('console', generatedColumn))
        places.push([source, originalLine, originalColumn])
    })
    expect(places).toEqual([['../source.ts', 3, 0]])
  })

  test('builds without the parser', () => {
    const project = createProject(
      {
        ...CONFIG,
        ...markers('src/a.js'),
        'entry.js': `import a from '${start}a'\nconsole.log(a.file, '</b>')`,
        'build.cjs': `process.dlopen = () => { console.log('the parser is wanted'); throw new Error('no addon') }
          require('esbuild').build({ entryPoints: ['entry.js'], bundle: true, write: false,
            plugins: [require('unplugin-aliases/esbuild')(${JSON.stringify(options)})],
          }).then(result => (0, eval)(result.outputFiles[0].text))`,
      },
      { install: ['esbuild', 'unplugin-aliases'] },
    )
    const output = execFileSync(process.execPath, ['build.cjs'], { cwd: project.root, encoding: 'utf8' })
    expect(output).toContain('src/a.js </b>')
    expect(output.includes('the parser is wanted')).toBe(start === '~/')
  })
})

describe('where esbuild allows only one of two promises, the user is told', () => {
  const files = { 'entry.js': `import tag from '~/tag'\nexport default () => [tag, 'VERSION']` }

  test('the importer is rewritten, and a later plugin does not get it', async () => {
    const { value, warnings } = await run(files, { after: [stamp(/entry/)] })
    expect(value()).toEqual(['b', 'VERSION'])
    expect(warnings).toEqual([expect.stringMatching(/entry\.js: .*\(stamp\)[^]*List unplugin-aliases last/)])
  })

  test('an earlier plugin loads the importer, and the aliased file loses its tsconfig', async () => {
    const { code, warnings } = await run(files, { before: [stamp(/entry/)] })
    expect(code).toContain('"2.0"')
    expect(warnings).toEqual([expect.stringMatching(/tag\.tsx: .*without its tsconfig/)])
  })
})

test.for([
  [false, build => build.onEnd(() => void 'the build has ended')],
  [false, ({ onResolve: hook }) => hook({ filter: /^none$/ }, () => undefined)],
  [true, build => [build].forEach(Boolean)],
  [true, ({ ...build }) => void build],
  [true, build => build[['on', 'End'].join('')](() => {})],
  [true, (...all) => void all],
  [true, (() => {}).bind(null)],
])('a later plugin counts as one that may load files: %s', async ([mayLoad, setup]) => {
  const { warnings } = await run({ 'entry.js': `export { default } from '~/tag'` }, { after: [plugin('later', setup)] })
  expect(warnings).toHaveLength(Number(mayLoad))
})

test("a package's name stays external, though its sources are known", async () => {
  const files = {
    'package.json': { name: 'kit', exports: { './a': './src/a.js' }, dependencies: { sibling: '*' } },
    'tsconfig.json': tsconfig({ paths: { sibling: ['./src/a.js'] } }),
    ...markers('src/a.js'),
    'entry.js': `export default [require('kit/a'), require('sibling')]`,
  }
  expect((await valueOf(files, { config: { packages: 'external' } }))[0]).toEqual({ external: 'kit/a' })
  const marker = plugin('marker', ({ onResolve }) =>
    onResolve({ filter: /^(kit|sibling)/ }, () => ({ external: true })),
  )
  expect(await valueOf(files, { after: [marker] })).toEqual([{ external: 'kit/a' }, { external: 'sibling' }])
})

test('without `bundle`, the names of an import map and of a local `require` stay', async () => {
  const importMap = { imports: { charts: './src/tag.tsx', 'lib/': './src/' } }
  const entry = "import 'charts'\nimport '~/tag'\nimport(`lib/${a}`)\nexport default require => require('~/tag')"
  const settings = { options: { ...options, importMap }, config: { bundle: false, format: 'esm' } }
  const { code } = await run({ 'package.json': { browser: { './entry.js': false } }, 'entry.js': entry }, settings)
  expect(code.match(/(?<=["`])[^"`\s]+(?=["`])/g)).toEqual(['charts', './src/tag', 'lib/${a}', '~/tag'])
})

test('one request does not vouch for a file that esbuild would complete in another way', async () => {
  const names = ['a', 'both', 'b.js', 'stale.js', 'special/c', 'module']
  const files = {
    'tsconfig.json': {
      ...tsconfig({ paths: { '@/*': ['./src/*'], '@/special/*': ['./other/*'] } }),
      files: [],
      references: [{ path: 'app.json' }],
    },
    'app.json': tsconfig({ allowJs: true, paths: { '@/*': ['./src/*'] } }),
    ...markers('src/a.ts', 'src/both.ts', 'src/both.tsx', 'src/b.ts', 'src/stale.ts', 'src/stale.js', 'src/module.mts'),
    ...markers('src/special/c.ts', 'other/c.ts'),
    'entry.js': `export default [\n${names.map(name => `require('@/${name}'),\n`).join('')}].map(all => all.default.file)`,
  }
  const expected = ['a.ts', 'both.ts', 'b.ts', 'stale.ts', 'special/c.ts', 'module.mts'].map(name => `src/${name}`)
  expect(await valueOf(files)).toEqual(expected)
})

test('one request does not vouch for a name that esbuild would match with another key', async () => {
  const files = {
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '@/*-b': ['./other/*'] } }),
    ...markers('src/a.ts', 'src/a-b.ts', 'other/a.ts'),
    'entry.js': `import a from '@/a'\nimport b from '@/a-b'\nexport default [a.file, b.file]`,
  }
  expect(await valueOf(files)).toEqual(['src/a.ts', 'src/a-b.ts'])
})

test('one request does not vouch for others if esbuild reached its file through a later target', async () => {
  const files = {
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*', './src/a.mts'] } }),
    ...markers('src/a.mts', 'src/b.mts'),
    'entry.js': `import a from '@/a'\nimport b from '@/b'\nexport default [a.file, b.file]`,
  }
  expect(await valueOf(files)).toEqual(['src/a.mts', 'src/b.mts'])
})
