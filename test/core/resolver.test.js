import fs from 'node:fs'
import { createResolver } from 'unplugin-aliases/core'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'

const to = (...folders) => tsconfig({ paths: { '@/*': folders.map(folder => `${folder}/*`) } })

function setUp(files, options, settings) {
  const project = createProject(files, settings)
  const resolver = createResolver({ root: project.root, ...options })
  const resolve = (specifier, from = 'src/main.ts', more) => resolver.resolve(specifier, project.path(from), more)
  const reach = (...args) => (resolve(...args)?.path ? project.relative(resolve(...args).path) : resolve(...args)?.kind)
  return { project, resolver, resolve, reach }
}

/** The paths that `action` lists or reads. */
function touched(project, action) {
  const spies = ['readdirSync', 'readFileSync'].map(name => vi.spyOn(fs, name))
  onTestFinished(() => vi.restoreAllMocks())
  action()
  const paths = spies.flatMap(spy => spy.mock.calls.map(([path]) => project.relative(String(path))))
  vi.restoreAllMocks()
  return paths.filter(path => !path.startsWith('..')).sort()
}

describe('resolve', () => {
  test('each kind of result', () => {
    const { project, resolve } = setUp(
      { 'tsconfig.json': to('./src'), ...markers('src/a.ts', 'src/c#/b.ts'), ...npmPackage('small') },
      { alias: { big: 'small' }, importMap: { imports: { cdn: 'https://cdn.example/x.js' } } },
    )
    expect(resolve('@/a')).toStrictEqual({ kind: 'file', path: project.path('src/a.ts') })
    expect(resolve('@/a?raw#top', 'src/main.vue?vue&path=/x/y')).toStrictEqual({
      kind: 'file',
      path: project.path('src/a.ts'),
      query: '?raw#top',
    })
    expect(resolve('@/a#top').query).toBe('#top')
    expect(resolve('@/c#/b')).toStrictEqual({ kind: 'file', path: project.path('src/c#/b.ts') })
    expect(resolve('big/part')).toStrictEqual({ kind: 'package', request: 'small/part', from: project.root })
    expect(resolve('cdn')).toStrictEqual({ kind: 'external', url: 'https://cdn.example/x.js' })
    expect(resolve('@/gone')).toStrictEqual({ kind: 'missing' })
  })

  test.for([
    'node:fs',
    'fs',
    'https://cdn.example/a',
    '//cdn.example/a',
    'data:text/javascript,',
    'virtual:a',
    '\0a',
    './a',
    '/a',
  ])('%j is left alone, even by a catch-all', specifier => {
    expect(
      setUp(
        { 'tsconfig.json': tsconfig({ paths: { '*': ['./src/*'] } }), ...markers('src/a.ts') },
        { alias: { '*': './lib/*' } },
      ).resolve(specifier),
    ).toBeUndefined()
  })

  test('conditions are kept apart', () => {
    const { reach } = setUp({
      'package.json': {
        imports: { '#x': { types: './t.ts', browser: './b.js', require: './r.js', import: './i.js' } },
      },
      ...markers('t.ts', 'b.js', 'r.js', 'i.js'),
    })
    expect(
      [undefined, ['require'], ['browser'], ['types'], undefined].map(conditions =>
        reach('#x', 'main.js', { conditions }),
      ),
    ).toEqual(['i.js', 'r.js', 'b.js', 'i.js', 'i.js'])
  })

  test('the most specific alias wins in any order, and a list keeps its order for expressions', () => {
    const files = markers('one/ui/a.js', 'two/a.js', 'three.js', 'four/a.js')
    const { reach } = setUp(files, {
      alias: { '@': './one', '@/ui': './two', '@/ui/b$': './three.js', '~/': './four/' },
    })
    expect(['@/ui/a', '@/ui/b', '~/a'].map(specifier => reach(specifier))).toEqual([
      'two/a.js',
      'three.js',
      'four/a.js',
    ])
    const listed = setUp(files, {
      alias: [
        { find: /^@\/ui\/b$/, replacement: './three' },
        { find: '@/ui', replacement: '/two' },
        { find: /^@\/ui/, replacement: './four' },
      ],
    })
    expect(['@/ui/b', '@/ui/a'].map(specifier => listed.reach(specifier))).toEqual(['three.js', 'two/a.js'])
  })

  test('the tsconfig option: a list, and false', () => {
    const files = {
      'tsconfig.json': to('./src'),
      'a.json': { ...to('./a'), include: ['a'] },
      'b.json': { ...to('./b'), include: ['b'] },
      ...markers('src/x.ts', 'a/x.ts', 'b/x.ts'),
    }
    const { reach } = setUp(files, { tsconfig: ['a.json', 'b.json'] })
    expect(['a/m.ts', 'b/m.ts', 'src/m.ts'].map(from => reach('@/x', from))).toEqual(['a/x.ts', 'b/x.ts', 'a/x.ts'])
    expect(setUp(files, { tsconfig: false }).reach('@/x')).toBeUndefined()
  })

  test('an app that itself is in node_modules keeps its aliases', () => {
    const { reach } = setUp(
      { 'node_modules/app/tsconfig.json': to('./src'), ...markers('node_modules/app/src/a.ts') },
      {},
      { root: 'node_modules/app' },
    )
    expect(reach('@/a', 'node_modules/app/src/main.ts')).toBe('node_modules/app/src/a.ts')
  })

  test('built code is found where outDir lies outside the app, and without its sources', () => {
    const { reach } = setUp(
      { 'site/tsconfig.json': tsconfig({ outDir: '../out', paths: { '@/*': ['./src/*'] } }), ...markers('out/sum.js') },
      {},
      { root: 'site' },
    )
    expect(reach('@/sum', 'out/main.js')).toBe('out/sum.js')
  })

  test('nothing is read before it is needed, and nothing twice', () => {
    const { project, reach } = setUp({
      'tsconfig.json': to('./src'),
      'unused/tsconfig.json': '{ broken',
      ...markers('src/a.ts', 'src/b.ts', 'src/deep/c.ts'),
      ...npmPackage('dep'),
    })
    expect(touched(project, () => ['@/a', '@/b', 'dep', '@/a'].forEach(specifier => reach(specifier)))).toEqual([
      'src',
      'tsconfig.json',
    ])
  })
})

test('explain gives the config, the rule with its line, and each path tried', () => {
  const { project, resolver } = setUp(
    { 'tsconfig.json': { extends: './base.json' }, 'base.json': to('./brand', './src'), ...markers('src/a.js') },
    { extensions: ['.js'] },
  )
  const importer = project.path('src/main.ts')
  expect(resolver.explain('@/a', importer)).toEqual({
    specifier: '@/a',
    importer,
    config: { path: project.path('tsconfig.json'), reason: 'includes' },
    steps: [
      {
        source: 'paths',
        key: '@/*',
        targets: ['./brand/*', './src/*'],
        file: project.path('base.json'),
        line: 7,
        column: 7,
        tried: ['brand/a', 'brand/a.js', 'brand/a/index.js', 'src/a', 'src/a.js'].map(project.path),
      },
    ],
    result: { kind: 'file', path: project.path('src/a.js') },
  })
  expect(resolver.explain('@/aa', importer).nearest).toBe(project.path('src/a.js'))
})

describe('invalidate', () => {
  test('follows new files in new folders, deletions, links and configs', () => {
    const { project, resolver, reach } = setUp(
      { 'tsconfig.json': to('./brand', './src'), ...markers('src/ui/a.ts', 'one/a.ts', 'two/a.ts') },
      {},
      { links: { 'src/linked': 'one' } },
    )
    const after = (path, specifier = '@/ui/a') => {
      resolver.invalidate(path && project.path(path))
      return reach(specifier)
    }
    expect([reach('@/ui/a'), reach('@/linked/a')]).toEqual(['src/ui/a.ts', 'one/a.ts'])
    project.write(markers('brand/ui/a/index.ts'))
    expect(reach('@/ui/a')).toBe('src/ui/a.ts')
    expect(after('brand/ui/a/index.ts')).toBe('brand/ui/a/index.ts')
    project.remove('brand')
    expect(after('brand')).toBe('src/ui/a.ts')
    project.remove('src/linked')
    project.link('src/linked', 'two')
    expect(after('src/linked', '@/linked/a')).toBe('two/a.ts')
    project.write({ 'src/tsconfig.json': '{' })
    expect(() => after('src/tsconfig.json')).toThrow('Invalid JSON')
    project.write({ 'src/tsconfig.json': to('../one') })
    expect(after('src/tsconfig.json', '@/a')).toBe('one/a.ts')
    project.write({ 'package.json': { 'unplugin-aliases': { alias: { '@': './two' } } } })
    expect(after(undefined, '@/a')).toBe('two/a.ts')
  })

  test('keeps everything after an edit to a source', () => {
    const { project, resolver, reach } = setUp({ 'tsconfig.json': to('./src'), ...markers('src/a.ts') })
    reach('@/a')
    project.write({ 'src/a.ts': 'edited' })
    expect(
      touched(project, () => {
        resolver.invalidate(project.path('src/a.ts'))
        expect(reach('@/a')).toBe('src/a.ts')
      }),
    ).toEqual([])
  })
})

test.for([
  [{ tsConfig: 'x' }, 'Unknown option "tsConfig". Did you mean "tsconfig"?'],
  [{ transpile: { includes: [] } }, 'Unknown option "transpile.includes". Did you mean "transpile.include"?'],
  [{ extensions: ['ts'] }, 'The option "extensions" must be a list of extensions that start with a dot'],
  [{ alias: { a: 1 } }, 'In the option "alias", "a" must map to a path, a package, or a list of them, not 1.'],
  [{ alias: { 'a/*/*': './a' } }, '"a/*/*" may have at most one "*"'],
  [{ alias: [{ find: 'a' }] }, 'The option "alias.0" must be { find, replacement }'],
  [{ tsconfig: './gone.json' }, 'The option "tsconfig" names "./gone.json", which cannot be found'],
  [{ importMap: './gone.json' }, /The option "importMap" names .*gone\.json, which does not exist/],
  [{ importMap: { imports: [] } }, 'In the import map, "imports" must be an object.'],
  [{ root: './no/such/folder' }, 'which is not a folder'],
])('the options %j are refused', ([options, message]) => {
  expect(() => setUp({}, options)).toThrow(message)
})
