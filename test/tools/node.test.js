import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, test } from 'vitest'
import { createProject, markers, npmPackage, packageFolder, tsconfig } from '../support/project.js'
import { byName, entry, node, nodeOutput, ODD_FOLDER, standard, writeAllCases } from '../support/tools.js'

const IMPORT = ['--import', 'unplugin-aliases/register']
const REQUIRE = ['--require', 'unplugin-aliases/register']
const ESM = { 'package.json': { name: 'app', type: 'module' } }

const app = (files, options) =>
  createProject(files, { ...options, install: ['unplugin-aliases', ...(options?.install ?? [])] })
const commonJs = (...files) => Object.fromEntries(files.map(file => [file, `exports.file = ${JSON.stringify(file)}`]))
const printImports = (
  ...specifiers
) => `${specifiers.map((name, index) => `import v${index} from ${JSON.stringify(name)}\n`).join('')}
console.log(JSON.stringify([${specifiers.map((_, index) => `v${index}.file`)}]))`
const printRequires = (...specifiers) =>
  `console.log(JSON.stringify(${JSON.stringify(specifiers)}.map(name => require(name).file)))`

// The cases are plain ES modules whatever their extension. These loaders read them so, and resolve nothing.
const LOADERS = {
  'load.mjs': `import fs from 'node:fs'
    export const load = (url, context, next) => url.includes('/aliases-test-') && /\\.(m?[jt]s|[jt]sx)$/.test(url)
      ? { format: 'module', source: fs.readFileSync(new URL(url), 'utf8'), shortCircuit: true } : next(url, context)`,
  'import.mjs': `import module from 'node:module'
    import { pathToFileURL } from 'node:url'
    import { load } from './load.mjs'
    if (module.registerHooks) module.registerHooks({ load })
    else module.register('./load.mjs', import.meta.url)
    console.log(JSON.stringify((await import(pathToFileURL('entry.js'))).default))`,
  'require.cjs': `const fs = require('node:fs')
    const toCommonJs = text => text.replace(/^import (\\w+) from (.*)/gm, 'const $1 = require($2).default').replace('export default', 'exports.default =')
    for (const extension of ['.js', '.ts', '.tsx', '.jsx', '.mts', '.mjs']) {
      const original = require.extensions['.js']
      require.extensions[extension] = (module, file) => file.includes('aliases-test-') ? module._compile(toCommonJs(fs.readFileSync(file, 'utf8')), file) : original(module, file)
    }
    console.log(JSON.stringify(require(process.cwd() + '/entry.js').default))`,
}

test.for([['import.mjs'], ['require.cjs']])(
  'the table of cases, through %s',
  { timeout: 300_000 },
  async ([script]) => {
    const loaders = createProject(LOADERS)
    const runs = writeAllCases('node')
    const outcomes = []
    const pending = runs.entries()
    await Promise.all(
      [0, 1].map(async () => {
        for (const [index, { project, expected }] of pending) {
          const { code, stdout, stderr } = await node(project.root, [
            '--require',
            entry('register'),
            loaders.path(script),
          ])
          outcomes[index] = !code
            ? JSON.parse(stdout)
            : expected === 'fails' && /Cannot (resolve|find)|AliasError|NOT_DEFINED/.test(stderr)
              ? 'fails'
              : stderr
        }
      }),
    )
    expect(byName(runs, (_, index) => outcomes[index])).toEqual(byName(runs, run => run.expected))
  },
)

describe.for([
  ['--import', IMPORT],
  ['--require', REQUIRE],
])('with %s', ([, flags]) => {
  test('import, require, their resolve and worker threads agree, in a folder with an odd name', async () => {
    const project = app(
      {
        ...ESM,
        ...standard(),
        ...markers('src/a.js'),
        ...commonJs('src/b.cjs'),
        'src/all.js': `import { createRequire } from 'node:module'
        import { fileURLToPath } from 'node:url'
        import a from '@/a'
        const require = createRequire(import.meta.url)
        export default [a.file, (await import('@/a.js')).default === a, require('@/b').file, fileURLToPath(import.meta.resolve('@/a')), require.resolve('@/b')]`,
        'src/worker.js': `import { parentPort } from 'node:worker_threads'\nimport all from '@/all'\nparentPort.postMessage(all)`,
        'src/main.js': `import { Worker } from 'node:worker_threads'
        import all from '@/all'
        new Worker(new URL(import.meta.resolve('@/worker'))).on('message', inWorker => console.log(JSON.stringify([all, inWorker])))`,
      },
      { folder: ODD_FOLDER },
    )
    const expected = ['src/a.js', true, 'src/b.cjs', project.path('src/a.js'), project.path('src/b.cjs')]
    expect(await nodeOutput(project.root, [...flags, 'src/main.js'])).toEqual([expected, expected])
  })

  test('an alias is applied once', async () => {
    const project = app({
      'package.json': { 'unplugin-aliases': { alias: { one: 'two', two: 'one' } } },
      ...commonJs('node_modules/one/index.js', 'node_modules/two/index.js'),
      'main.mjs': printImports('one', 'two'),
      'main.cjs': printRequires('one', 'two'),
    })
    for (const main of ['main.mjs', 'main.cjs'])
      expect(await nodeOutput(project.root, [...flags, main])).toEqual([
        'node_modules/two/index.js',
        'node_modules/one/index.js',
      ])
  })
})

test('completes what Node would refuse, and changes nothing that it accepts', async () => {
  const project = app({
    ...ESM,
    ...markers(
      'a.js',
      'store/index.js',
      'both.js',
      'both.ts',
      'node_modules/dep/deep.js',
      'node_modules/dep/deep.ts',
      'node_modules/dep/part/index.js',
    ),
    'node_modules/dep/package.json': { type: 'module' },
    ...commonJs('old.cjs'),
    'main.js': printImports('./a', './a?v=2', './store', './store/', './both.js', 'dep/deep', 'dep/part'),
    'main.cjs': printRequires('./old'),
  })
  expect(await nodeOutput(project.root, [...IMPORT, 'main.js'])).toEqual([
    'a.js',
    'a.js',
    'store/index.js',
    'store/index.js',
    'both.js',
    'node_modules/dep/deep.js',
    'node_modules/dep/part/index.js',
  ])
  expect(await nodeOutput(project.root, [...IMPORT, 'main.cjs'])).toEqual(['old.cjs'])
})

test("completes a deep import when the loader below names no URL in its error, as Yarn's does not", async () => {
  const project = app({
    'hook.mjs': `export const resolve = (name, context, next) => {
      if (name === 'dep/deep') throw Object.assign(new Error('Not found'), { code: 'ERR_MODULE_NOT_FOUND' })
      return next(name, context)
    }`,
    'below.mjs': `import module from 'node:module'\nimport { resolve } from './hook.mjs'
      if (module.registerHooks) module.registerHooks({ resolve })
      else module.register('./hook.mjs', import.meta.url)`,
    ...commonJs('node_modules/dep/deep.js'),
    'main.mjs': printImports('dep/deep'),
  })
  expect(await nodeOutput(project.root, ['--import', './below.mjs', ...IMPORT, 'main.mjs'])).toEqual([
    'node_modules/dep/deep.js',
  ])
})

test('compiled code reaches compiled code', async () => {
  const project = app({
    ...ESM,
    ...standard({ outDir: 'dist' }, { include: ['src'] }),
    ...markers('src/sum.ts', 'src/main.ts', 'dist/sum.js'),
    'dist/main.js': printImports('@/sum', '@/sum.js', './sum'),
  })
  expect(await nodeOutput(project.root, [...IMPORT, 'dist/main.js'])).toEqual(Array(3).fill('dist/sum.js'))
})

test("a miss has the common message and Node's code, and a file written later is found", async () => {
  const attempt = (load, extension) => `
    const seen = []
    try { ${load}('@/late') } catch (error) { seen.push(error.code, error.message) }
    for (const name of ['late', 'later']) process.getBuiltinModule('fs').writeFileSync('src/' + name + '.cjs', 'exports.file = "${extension}"')
    console.log(JSON.stringify([...seen, (${load}('@/late')).file, (${load}('./later')).file]))`
  for (const [load, extension, code] of [
    ['await import', 'mjs', 'ERR_MODULE_NOT_FOUND'],
    ['require', 'cjs', 'MODULE_NOT_FOUND'],
  ]) {
    const project = app({ ...standard(), [`src/main.${extension}`]: attempt(load, extension) })
    expect(await nodeOutput(project.root, [...IMPORT, `src/main.${extension}`])).toEqual([
      code,
      expect.stringContaining(`Cannot resolve "@/late" from src/main.${extension}\n  rule:    paths "@/*"`),
      extension,
      extension,
    ])
  }
})

test("conditions follow the kind of import and Node's flags", async () => {
  const project = app({
    'package.json': { imports: { '#db': { sandbox: { import: './a', require: './b' }, default: './c' } } },
    ...commonJs('a.js', 'b.js', 'c.js'),
    'main.mjs': printImports('#db'),
    'main.cjs': printRequires('#db'),
  })
  expect(await nodeOutput(project.root, [...IMPORT, '-C', 'sandbox', 'main.mjs'])).toEqual(['a.js'])
  expect(await nodeOutput(project.root, [...IMPORT, 'main.cjs'], { NODE_OPTIONS: '--conditions=sandbox' })).toEqual([
    'b.js',
  ])
})

test("two files of one folder each get their own config's answer from require", async () => {
  const part = (file, target) => tsconfig({ allowJs: true, paths: { '@/env': [target] } }, { files: [file] })
  const project = app({
    'tsconfig.json': { files: [], references: [{ path: './a.json' }, { path: './b.json' }] },
    'a.json': part('a.js', './one.js'),
    'b.json': part('b.js', './two.js'),
    ...commonJs('one.js', 'two.js'),
    'a.js': `module.exports = require('@/env')`,
    'b.js': `module.exports = require('@/env')`,
    'main.js': printRequires('./a', './b'),
  })
  expect(await nodeOutput(project.root, [...REQUIRE, 'main.js'])).toEqual(['one.js', 'two.js'])
})

test('a config with comments is read, and a broken one is named', async () => {
  const project = app({
    'jsconfig.json': '{ /* */ "compilerOptions": { "baseUrl": "src", }, "include": ["*.js"] }',
    ...commonJs('src/a.js'),
    'main.js': printRequires('a'),
  })
  expect(await nodeOutput(project.root, [...REQUIRE, 'main.js'])).toEqual(['src/a.js'])
  project.write({ 'jsconfig.json': '{ "compilerOptions": ' })
  expect((await node(project.root, [...REQUIRE, 'main.js'])).stderr).toMatch(/jsconfig\.json:1:\d+: Invalid JSON/)
})

test.runIf(process.features.typescript)('works with type stripping', async () => {
  const project = app({
    ...ESM,
    ...standard(),
    ...markers('src/b.ts', 'src/store/index.ts'),
    'src/a.ts': `export default { file: 'src/a.ts' as string }`,
    'src/main.ts': printImports('@/a', './b.js', './store'),
  })
  expect(await nodeOutput(project.root, [...IMPORT, 'src/main.ts'])).toEqual([
    'src/a.ts',
    'src/b.ts',
    'src/store/index.ts',
  ])
})

test.for(['module', 'commonjs'])('after tsx, each %s package keeps its own aliases', async type => {
  const project = app(
    {
      'package.json': { type },
      ...standard({}, { include: ['src'] }),
      'kit/tsconfig.json': tsconfig({ paths: { '@/*': ['./lib/*'] } }),
      ...markers('src/name.ts', 'src/only-in-app.ts'),
      'kit/lib/name.ts': `enum Name { Own = 'kit/lib/name.ts' }\nexport default { file: Name.Own }`,
      'kit/index.ts': `export { default } from '@/name'`,
      'kit/broken.ts': `export { default } from '@/only-in-app'`,
      'src/main.ts': printImports('@/name', '../kit'),
    },
    { install: ['tsx'] },
  )
  const flags = ['--import', 'tsx', ...IMPORT]
  expect(await nodeOutput(project.root, [...flags, 'src/main.ts'])).toEqual(['src/name.ts', 'kit/lib/name.ts'])
  expect((await node(project.root, [...flags, 'kit/broken.ts'])).stderr).toContain(
    'Cannot resolve "@/only-in-app" from kit/broken.ts',
  )
})

test('works in Mocha', async () => {
  const spec = `it('reaches', () => assert.equal(a.file, 'src/a.js'))`
  const project = app({
    ...standard(),
    '.mocharc.json': { 'node-option': ['import=unplugin-aliases/register'] },
    ...commonJs('src/a.js'),
    'test/one.mjs': `import assert from 'node:assert'\nimport a from '@/a'\n${spec}`,
    'test/two.cjs': `const assert = require('node:assert')\nconst a = require('@/a')\n${spec}`,
  })
  const { stats } = await nodeOutput(project.root, [
    path.join(packageFolder('mocha'), 'bin/mocha.js'),
    '--reporter',
    'json',
  ])
  expect(stats).toMatchObject({ passes: 2, failures: 0 })
})

test('honours --preserve-symlinks', async () => {
  const project = app(
    {
      ...standard(),
      ...markers('common/a.js'),
      'main.mjs': `console.log(JSON.stringify(import.meta.resolve('@/shared/a')))`,
    },
    { links: { 'src/shared': 'common' } },
  )
  expect(
    await nodeOutput(project.root, [
      '--import',
      pathToFileURL(entry('register')).href,
      '--preserve-symlinks',
      'main.mjs',
    ]),
  ).toBe(pathToFileURL(project.path('src/shared/a.js')).href)
})

test('a package wins where a key matches and reaches nothing', async () => {
  const project = app({
    'tsconfig.json': tsconfig({ paths: { dep: ['./gone'] } }),
    ...npmPackage('dep'),
    'main.mjs': printImports('dep'),
  })
  project.write({ 'node_modules/dep/package.json': { type: 'module', main: 'index.js' } })
  expect(await nodeOutput(project.root, [...IMPORT, 'main.mjs'])).toEqual(['node_modules/dep/index.js'])
})

test('a query on a target of "imports" loads as in plain Node', async () => {
  const project = app({
    'package.json': { imports: { '#log': './log.mjs?level=debug', '#old': './old.cjs?v=1' } },
    'log.mjs': `export default { file: new URL(import.meta.url).search }`,
    ...commonJs('old.cjs'),
    'main.mjs': printImports('#log'),
    'main.cjs': printRequires('#old'),
  })
  for (const main of ['main.mjs', 'main.cjs'])
    expect(await nodeOutput(project.root, [...IMPORT, main])).toEqual(await nodeOutput(project.root, [main]))
})

describe('an alias is its relative twin', () => {
  test('for an extension from require.extensions', async () => {
    const project = app({
      ...standard(),
      ...commonJs('src/only.coffee', 'src/store/index.coffee', 'src/both.web.js', 'src/both.js'),
      'extensions.cjs': `const { extensions } = require, js = extensions['.js']
        delete extensions['.js']
        Object.assign(extensions, { '.web.js': js, '.js': js, '.coffee': js })`,
      'src/main.js': printRequires(...['only', 'store', 'both'].flatMap(name => [`@/${name}`, `./${name}`])),
    })
    expect(await nodeOutput(project.root, ['-r', './extensions.cjs', ...REQUIRE, 'src/main.js'])).toEqual(
      ['src/only.coffee', 'src/store/index.coffee', 'src/both.web.js'].flatMap(file => [file, file]),
    )
  })

  test("for a loader's variant and its virtual file", async () => {
    const project = app({
      ...ESM,
      ...standard(),
      ...markers('src/look.js', 'src/look.web.js'),
      'hook.mjs': `export const resolve = (name, context, next) => {
        if (name.endsWith('/made')) return { url: 'data:text/javascript,export default { file: "virtual" }', shortCircuit: true }
        return next(name.endsWith('/look') ? name + '.web.js' : name, context)
      }`,
      'below.mjs': `import module from 'node:module'\nimport { resolve } from './hook.mjs'
        if (module.registerHooks) module.registerHooks({ resolve })
        else module.register('./hook.mjs', import.meta.url)`,
      'src/main.js': printImports('@/look', './look', '@/made', './made'),
    })
    expect(await nodeOutput(project.root, ['--import', './below.mjs', ...IMPORT, 'src/main.js'])).toEqual(
      ['src/look.web.js', 'virtual'].flatMap(file => [file, file]),
    )
  })

  test('for import.meta.resolve of a file that is yet to be written', async () => {
    const project = app({
      ...standard(),
      'src/main.mjs': `console.log(JSON.stringify(['@/out.txt', './out.txt'].map(name => import.meta.resolve(name))))`,
    })
    const url = pathToFileURL(project.path('src/out.txt')).href
    expect(await nodeOutput(project.root, [...IMPORT, 'src/main.mjs'])).toEqual([url, url])
  })
})

describe('a program that loads the hook itself', () => {
  const program = (more, root = 'tool') =>
    app(
      {
        [`${root}/package.json`]: { name: 'tool', 'unplugin-aliases': { alias: { '@lib': './lib' } } },
        [`${root}/bin/package.json`]: { type: 'commonjs' },
        [`${root}/bin/main.js`]: `require('unplugin-aliases/register')\n${printRequires('@lib/a')}`,
        [`${root}/bin/main.mjs`]: `import 'unplugin-aliases/register'\nawait import('./rest.mjs')`,
        [`${root}/bin/rest.mjs`]: printImports('@lib/a'),
        [`${root}/lib/a.js`]: `exports.file = 'own'`,
        ...more,
      },
      { root },
    )

  test("gets its own package's options from any folder, also when another program starts it", async () => {
    const project = program({ 'runner.js': `require('./tool/bin/main.js')` })
    for (const main of ['tool/bin/main.js', 'tool/bin/main.mjs', 'runner.js'])
      expect(await nodeOutput(project.dir, [main])).toEqual(['own'])
  })

  test('gets them when it is installed', async () => {
    const project = program({}, 'node_modules/tool')
    expect(await nodeOutput(project.dir, ['node_modules/tool/bin/main.js'])).toEqual(['own'])
  })

  test('leaves the options of the working directory in force', async () => {
    const project = program({
      'package.json': { 'unplugin-aliases': { alias: { '@lib': './other' } } },
      ...commonJs('other/a.js'),
    })
    expect(await nodeOutput(project.dir, ['tool/bin/main.js'])).toEqual(['other/a.js'])
  })
})

test('UNPLUGIN_ALIASES_TSCONFIG picks the config for import and require, or is named in the error', async () => {
  const project = app({
    'package.json': { 'unplugin-aliases': { tsconfig: 'tsconfig.json' } },
    ...standard(),
    'configs/test.json': tsconfig({ paths: { '@/*': ['../fakes/*'] } }),
    ...commonJs('src/a.js', 'fakes/a.js'),
    'main.mjs': printImports('@/a'),
    'main.cjs': printRequires('@/a'),
  })
  const env = { UNPLUGIN_ALIASES_TSCONFIG: 'configs/test.json' }
  for (const main of ['main.mjs', 'main.cjs'])
    expect(await nodeOutput(project.root, [...IMPORT, main], env)).toEqual(['fakes/a.js'])
  const { stderr } = await node(project.root, [...IMPORT, 'main.cjs'], { UNPLUGIN_ALIASES_TSCONFIG: 'gone.json' })
  expect(stderr).toContain('UNPLUGIN_ALIASES_TSCONFIG names "gone.json", which cannot be found')
})

test.for([
  ['mjs', `import { mock } from 'node:test'`, 'await import'],
  ['cjs', `const { mock } = require('node:test')`, 'require'],
])('mock.module of node:test covers both spellings in a .%s file', async ([extension, first, load]) => {
  const names = ['./a.cjs', '@/a.cjs', './b.cjs', '@/b.cjs', '@/c.cjs', 'one']
  const project = app({
    'package.json': { 'unplugin-aliases': { alias: { one: 'two', two: 'one' } } },
    ...standard(),
    ...commonJs('src/a.cjs', 'src/b.cjs', 'src/c.cjs', 'node_modules/one/index.js', 'node_modules/two/index.js'),
    [`src/main.${extension}`]: `${first}
      mock.module('@/a.cjs', { namedExports: { file: 'mock a' } })
      mock.module('./b.cjs', { namedExports: { file: 'mock b' } })
      console.log(JSON.stringify([${names.map(name => `(${load}('${name}')).file`)}]))`,
  })
  expect(
    await nodeOutput(project.root, ['--experimental-test-module-mocks', ...IMPORT, `src/main.${extension}`]),
  ).toEqual([...['mock a', 'mock a', 'mock b', 'mock b'], ...['src/c.cjs', 'node_modules/two/index.js']])
})

test('a miss in compiled code points to rootDir', async () => {
  const project = app({
    ...standard({ outDir: 'dist', paths: { '@/*': ['./*'] } }),
    ...commonJs('dist/a.js'),
    'dist/main.js': printRequires('@/backend/a'),
  })
  expect((await node(project.root, [...REQUIRE, 'dist/main.js'])).stderr).toMatch(/Cannot resolve[^]*set "rootDir"/)
})
