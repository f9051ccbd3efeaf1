import path from 'node:path'
import * as babel from '@babel/core'
import aliases from 'unplugin-aliases/babel'
import { expect, onTestFinished, test, vi } from 'vitest'
import { casesFor, writeCase } from '../support/cases.js'
import { createProject, markers, npmPackage, packageFolder, tsconfig } from '../support/project.js'
import { node, nodeOutput, ODD_FOLDER, requireHere, standard } from '../support/tools.js'

const transform = (project, code, { file = 'src/pages/main.ts', plugins = [aliases], ...rest } = {}) =>
  babel.transformSync(code, {
    cwd: project.root,
    filename: project.path(file),
    configFile: false,
    babelrc: false,
    parserOpts: { plugins: ['typescript'] },
    plugins,
    ...rest,
  })

const stringsIn = code => [...code.matchAll(/(["'`])(.*?)\1/g)].map(match => match[2])
const rewritten = (project, specifiers, options) =>
  stringsIn(transform(project, specifiers.map(name => `import ${JSON.stringify(name)}`).join('\n'), options).code)

// A host that knows only the standard `imports`, and completes paths in TypeScript's order.
const { ResolverFactory } = requireHere('oxc-resolver')
const plainHost = platforms =>
  new ResolverFactory({
    extensions: [...platforms, ''].flatMap(platform => ['.ts', '.tsx', '.js', '.jsx'].map(ending => platform + ending)),
    extensionAlias: { '.js': ['.ts', '.tsx', '.js'], '.mjs': ['.mts', '.mjs'] },
    conditionNames: ['import'],
  })

// The choice of a platform is the host's, so there it is set up for the web, as the editor is.
const FOR_THE_WEB = /module-suffixes|extensions-option/

// No specifier can name a copy of a package that the importer does not see, or keep such a host from taking `old.ts` for `old.js`.
const BEYOND_A_SPECIFIER = /package-installed-only-in-the-app|one-copy-of-a-package|target-naming-its-extension/

test.for(casesFor('node').filter(spec => !BEYOND_A_SPECIFIER.test(spec.name)))('$name', spec => {
  const project = writeCase(spec)
  for (const [file, specifier, expected] of spec.imports) {
    const reach = () => {
      const [request] = rewritten(project, [specifier], { file })
      const { path: found, error } = plainHost(FOR_THE_WEB.test(spec.name) ? ['.web'] : []).sync(
        path.dirname(project.path(file)),
        request,
      )
      if (!found) throw new Error(`Cannot resolve: ${error}`)
      return project.relative(found)
    }
    if (expected) expect(reach(), specifier).toBe(expected)
    else expect(reach, specifier).toThrow('Cannot resolve')
  }
})

test.for([false, true])(
  'rewrites every way to name a module (createImportExpressions: %s)',
  createImportExpressions => {
    const project = createProject({ ...standard(), ...markers('src/a.ts') })
    const uses = [
      'import a from X',
      'import type { T } from X',
      'export * from X',
      'export { b } from X',
      'export * as all from X',
      'import c = require(X)',
      'type U = import(X).U',
      'import(X)',
      'import(`@/a`)',
      'require(X)',
      'require.resolve(X)',
      'import.meta.resolve(X)',
      'jest.mock(X).unmock(X)',
      'jest.requireActual(X)',
      'jest.unstable_mockModule(X)',
      'vi.mock(import(X))',
      'vi.importActual(X)',
      'vi.doUnmock(X)',
      'import { jest as j } from globals; j.doMock(X)',
      '{ const require = createRequire(import.meta.url); require(X) }',
    ]
    const source = uses.join(';\n').replaceAll('X', '"@/a"').replace('globals', '"@jest/globals"')
    const { code } = transform(project, source, { parserOpts: { plugins: ['typescript'], createImportExpressions } })
    expect(stringsIn(code)).toEqual(stringsIn(source).map(text => (text === '@/a' ? '../a' : text)))
  },
)

test('leaves what only looks like an import', () => {
  const project = createProject({ ...standard(), ...markers('src/a.ts') })
  const { code } = transform(
    project,
    `log('@/a'); (require => require('@/a'))(); { const jest = fake(); jest.mock('@/a') } other.mock('@/a'); require.resolve('@/a', { paths })`,
  )
  expect(stringsIn(code)).toEqual(Array(5).fill('@/a'))
})

test('writes specifiers that still work after compilation', () => {
  const paths = { '@/*': ['./src/*'], env: ['./src/env.ts'], old: ['./src/old.js'] }
  const project = createProject({
    ...standard({ paths }),
    ...markers(
      ...[
        'a.ts',
        'b.tsx',
        'c.mts',
        'env.ts',
        'old.js',
        'store/index.ts',
        'both.ts',
        'both/index.ts',
        'pages/index.ts',
        'user.service.ts',
        "it's.ts",
      ].map(file => `src/${file}`),
    ),
    'src/data.json': '{}',
    'src/logo.svg': '',
  })
  const expected = {
    '@/a': '../a',
    '@/a.js': '../a.js',
    '@/a.ts': '../a.ts',
    '@/b.js': '../b.js',
    '@/c': '../c.mjs',
    env: '../env',
    old: '../old.js',
    '@/store': '../store',
    '@/store/index': '../store/index',
    '@/both/': '../both/index',
    '@/pages': './index',
    '@/user.service': '../user.service',
    '@/data': '../data.json',
    '@/logo.svg?url#top': '../logo.svg?url#top',
    "@/it's": "../it's",
  }
  expect(rewritten(project, Object.keys(expected))).toEqual(Object.values(expected))
  project.write(standard({ paths, module: 'nodenext', moduleResolution: undefined }))
  expect(rewritten(project, ['env'])).toEqual(['../env.js'])
})

test('compiled output runs in plain Node, in a folder with an odd name', async () => {
  const project = createProject(
    { 'package.json': { type: 'module' }, ...standard(), ...markers('src/a.ts', 'dist/a.js', 'dist/en.js') },
    { folder: ODD_FOLDER },
  )
  const source =
    'import a from "@/a.js"; const name = "en"; console.log(JSON.stringify([a.file, (await import(`@/${name}.js`)).default.file]))'
  project.write({ 'dist/pages/main.js': transform(project, source).code })
  expect(await nodeOutput(project.root, ['dist/pages/main.js'])).toEqual(['dist/a.js', 'dist/en.js'])
})

test('rewrites the start of a computed specifier only where every value leads one way', () => {
  const project = createProject({
    ...standard({ paths: { '@/*': ['./src/*'], '@/ui/old/*': ['./old/*'] } }),
    ...markers('src/locales/en.js', 'src/ui/a.js'),
  })
  expect(
    stringsIn(
      transform(project, 'require("@/locales/" + name); require("@/ui/" + name); require("@/ui/old" + name)').code,
    ),
  ).toEqual(['../locales/', '@/ui/', '@/ui/old'])
})

test('leaves a choice by environment to the tool that knows it', () => {
  const imports = {
    '#env': { browser: './src/a.js', default: './src/b.js' },
    '#kind': { import: './src/a.js', require: './src/b.js' },
  }
  const project = createProject({ 'package.json': { imports }, ...markers('src/a.js', 'src/b.js') })
  expect(stringsIn(transform(project, 'import "#env"; import "#kind"; require("#kind")').code)).toEqual([
    '#env',
    '../a.js',
    '../b.js',
  ])
  expect(rewritten(project, ['#env'], { plugins: [[aliases, { conditions: ['browser'] }]] })).toEqual(['../a.js'])
})

test('names packages by name, and applies an alias once', () => {
  const project = createProject({ ...npmPackage('one'), ...npmPackage('two'), ...markers('node_modules/one/min.js') })
  const plugins = [[aliases, { alias: { one: 'two', two: 'one', min: './node_modules/one/min.js' } }]]
  expect(rewritten(project, ['one', 'two', 'min'], { plugins })).toEqual(['two', 'one', 'one/min.js'])
})

test('applies an alias once when a preset lists the plugin too, and leaves its own result', () => {
  const alias = { one: 'two', two: 'three', kit: 'kit/lite', 'deep/*': 'deep/*/index.js', 'kit/old': 'kit' }
  const project = createProject({
    'package.json': { 'unplugin-aliases': { alias } },
    ...Object.assign({}, ...['two', 'three', 'kit', 'deep'].map(name => npmPackage(name))),
  })
  const presets = [() => ({ plugins: [aliases] })]
  expect(rewritten(project, ['one', 'kit/old/a'], { presets })).toEqual(['two', 'kit/a'])
  const results = ['kit/lite/sum', 'deep/a/index.js']
  expect(rewritten(project, ['kit/sum', 'deep/a'])).toEqual(results)
  expect(rewritten(project, results)).toEqual(results)
})

test('writes out a suffix that the editor or an option chose, unless it is a platform', () => {
  const files = markers(...['a', 'a.brand', 'a.web', 'b', 'b.ios', 'b.android'].map(name => `src/${name}.ts`))
  const paths = { '@/*': ['./src/*'], exact: ['./src/a.ts'] }
  const suffixed = createProject({ ...standard({ moduleSuffixes: ['.brand', '.ios', ''] }), ...files })
  expect(rewritten(suffixed, ['@/a', '@/a.js', '@/b', '../b'])).toEqual(['../a.brand', '../a.brand.js', '../b', '../b'])
  suffixed.write({
    'src/data.ios.json': '{}',
    'src/kit/package.json': { main: 'entry' },
    ...markers('src/kit/entry.ios.ts', 'src/kit/entry.android.ts'),
  })
  expect(rewritten(suffixed, ['@/b.js', '@/data.json', '@/kit'])).toEqual(['../b.js', '../data.json', '../kit'])
  const plugins = [[aliases, { extensions: ['.brand.ts', '.ios.ts', '.ts'] }]]
  const plain = createProject({ ...standard({ paths }), ...files })
  expect(rewritten(plain, ['@/a', '@/b'], { plugins })).toEqual(['../a.brand', '../b'])
  expect(rewritten(plain, ['exact'])).toEqual(['../a.ts'])
})

test('leaves a package name that would reach another copy, and says so', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const project = createProject({ ...npmPackage('small'), ...npmPackage('small', 'src/node_modules/small') })
  expect(
    rewritten(project, ['big', 'small'], { plugins: [[aliases, { alias: { big: 'small', small: 'small' } }]] }),
  ).toEqual(['big', 'small'])
  expect(warn.mock.calls).toEqual(['big', 'small'].map(name => [expect.stringContaining(`"${name}" is left as it is`)]))
})

test('a miss fails with the common message, unless the code or a later tool can cope', () => {
  const project = createProject({
    ...standard({ baseUrl: '.' }),
    'src/types.d.ts': '',
    ...markers('src/Button.ios.tsx'),
  })
  expect(() => rewritten(project, ['@/gone'])).toThrow(
    'Cannot resolve "@/gone" from src/pages/main.ts\n  rule:    paths "@/*"',
  )
  const source = `import { T } from '@/types'; import '@/Button'; import 'not-installed'; import type { U } from '@/gone';
    try { require('@/optional') } catch {} jest.mock('@/virtual', make, { virtual: true }); import '@/virtual'`
  expect(stringsIn(transform(project, source).code)).toEqual([
    '../types',
    '../Button',
    'not-installed',
    '@/gone',
    '@/optional',
    '@/virtual',
    '@/virtual',
  ])
})

test('a config edit and a new file are seen, and the configs are declared', () => {
  const project = createProject({
    'tsconfig.json': { extends: './base.json' },
    'base.json': tsconfig({ paths: { '@/*': ['./src/*'], 'kit/*': ['./kit/*'] } }),
    'kit/tsconfig.json': tsconfig({ paths: { '@/*': ['./*'] } }),
    ...markers('src/a.js', 'lib/a.js'),
  })
  const plugins = [aliases]
  expect([...transform(project, '', { plugins }).externalDependencies].map(project.relative)).toEqual(
    expect.arrayContaining(['tsconfig.json', 'base.json', 'kit/tsconfig.json', 'package.json']),
  )
  expect(rewritten(project, ['@/a'], { plugins })).toEqual(['../a'])
  project.write({ 'base.json': tsconfig({ paths: { '@/*': ['./new/*', './lib/*'] } }) })
  expect(rewritten(project, ['@/a'], { plugins })).toEqual(['../../lib/a'])
  project.write(markers('new/a.js'))
  expect(rewritten(project, ['@/a'], { plugins })).toEqual(['../../new/a'])
})

test("babel-jest's cache on disk notices a config edit", async () => {
  const project = createProject(
    {
      'package.json': { jest: { cacheDirectory: '.cache' }, babel: { plugins: ['unplugin-aliases/babel'] } },
      ...standard(),
      'src/a.js': 'exports.file = "src"',
      'lib/a.js': 'exports.file = "lib"',
      'a.test.js': 'test("a", () => void process.stdout.write(require("@/a").file))',
    },
    { install: ['unplugin-aliases'] },
  )
  const jest = () =>
    node(project.root, [path.join(packageFolder('jest'), 'bin/jest.js'), '--runInBand', '--no-watchman'])
  expect(await jest()).toMatchObject({ code: 0, stdout: 'src' })
  project.write(standard({ paths: { '@/*': ['./lib/*'] } }))
  expect(await jest()).toMatchObject({ code: 0, stdout: 'lib' })
})

test("babel-loader's cache on disk notices a config edit", async () => {
  const project = createProject(
    {
      '.babelrc': { plugins: ['unplugin-aliases/babel'] },
      ...standard(),
      'src/a.js': 'console.log(JSON.stringify("src"))',
      'lib/a.js': 'console.log(JSON.stringify("lib"))',
      'main.js': 'import "@/a"',
      'build.cjs': `require('webpack')({ mode: 'none', entry: './main.js', module: { rules: [{ loader: 'babel-loader', options: { cacheDirectory: '.cache' } }] } }, () => require('./dist/main.js'))`,
    },
    { install: ['unplugin-aliases', 'webpack', 'babel-loader'] },
  )
  expect(await nodeOutput(project.root, ['build.cjs'])).toBe('src')
  project.write(standard({ paths: { '@/*': ['./lib/*'] } }))
  expect(await nodeOutput(project.root, ['build.cjs'])).toBe('lib')
})

test('an unknown option is named', () => {
  expect(() => transform(createProject({}), '', { plugins: [[aliases, { aliases: {} }]] })).toThrow(
    'Unknown option "aliases". Did you mean "alias"?',
  )
})

test('writes the web file that the extensions option puts first', () => {
  const project = createProject({
    ...standard(),
    ...markers(...['a', 'a.web', 'b', 'c/index', 'c/index.web'].map(name => `src/${name}.js`)),
  })
  const under = extensions => rewritten(project, ['@/a', '@/b', '@/c'], { plugins: [[aliases, { extensions }]] })
  expect(under(['.web.js', '.js'])).toEqual(['../a.web', '../b', '../c/index.web'])
  expect(under(['.js', '.web.js'])).toEqual(['../a', '../b', '../c'])
  expect(under(['.ios.js', '.web.js', '.js'])).toEqual(['../a', '../b', '../c'])
})

test('an import() may be missing if a call down its chain handles the failure', () => {
  const project = createProject(standard())
  for (const chain of ['.then(use).catch(cope)', '.then(use, cope)', '?.then(use).finally(end).catch(cope)'])
    expect(transform(project, `import('@/gone')${chain}`).code).toContain('@/gone')
  for (const code of [`import('@/gone').then(use)`, `other().catch(() => import('@/gone'))`])
    expect(() => transform(project, code)).toThrow('Cannot resolve "@/gone"')
})

test('warns that a computed import cannot reach a narrower key', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  const paths = { '@/*.svg': ['./art/*.svg'], '@/*': ['./src/*'] }
  const project = createProject({ ...standard({ paths }), ...markers('src/icons/a.js') })
  expect(transform(project, 'import(`@/icons/${name}.js`)').code).toContain('`../icons/')
  expect(warn).not.toHaveBeenCalled()
  expect(transform(project, 'import(`@/icons/${name}.svg`)').code).toContain('`@/icons/')
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('cannot reach the target of "@/*.svg"'))
})
