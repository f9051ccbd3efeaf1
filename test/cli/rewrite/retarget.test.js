import { expect, test } from 'vitest'
import { importing, setUp, withAlias } from '../support.js'

const building = withAlias({ rootDir: 'src', outDir: 'dist' })

test.for([
  [{}, [], ['./a', './a', './b', './c/index.js']],
  [{}, ['-f'], ['./a.js', './a.js', '@/b', './c/index.js']],
  [{ type: 'module' }, [], ['./a.js', './a.js', '@/b', './c/index.js']],
])('leaves a platform to the consumer unless Node is to load it: %j %j', ([manifest, flags, expected]) => {
  const scripts = ['a', 'a.native', 'b.ios', 'b.android', 'c/index', 'c/other.web'].map(name => [`dist/${name}.js`, ''])
  const project = setUp({
    'package.json': manifest,
    'tsconfig.json': building,
    'dist/main.js': importing('./a', '@/a', '@/b', '@/c'),
    ...Object.fromEntries(scripts),
  })
  expect(project.cli('rewrite', ...flags).status).toBe(expected.includes('@/b') ? 1 : 0)
  expect(project.read('dist/main.js')).toBe(importing(...expected))
})

test('applies an alias between packages once, however often it runs', () => {
  const alias = { one: 'two', two: 'one', kit: 'kit/lite', min: './node_modules/one/min.js' }
  const modules = ['one/index.js', 'one/min.js', 'two/index.js', 'kit/lite/sum.js']
  const project = setUp({
    'package.json': { 'unplugin-aliases': { alias } },
    'tsconfig.json': building,
    'dist/main.js':
      "for (const name of [require('one'), require('two'), require('kit/sum'), require('min')]) console.log(name)",
    ...Object.fromEntries(modules.map(name => [`node_modules/${name}`, `module.exports = '${name}'`])),
  })
  project.ok('rewrite')
  expect(project.ok('rewrite').stdout).toContain('Rewrote 0 imports')
  expect(project.node(['dist/main.js']).stdout).toBe('two/index.js\none/index.js\nkit/lite/sum.js\none/min.js\n')
})

test('names an installed file as its package exports it, or else by its path', () => {
  const project = setUp({
    'tsconfig.json': withAlias({ rootDir: 'src', outDir: 'dist', paths: { '@kit/*': ['./node_modules/kit/lib/*'] } }),
    'node_modules/kit/package.json': { exports: { '.': { types: './lib/index.d.ts', default: './lib/index.js' } } },
    'node_modules/kit/lib/index.js': '',
    'node_modules/kit/lib/inner.js': '',
    'dist/main.js': importing('@kit/index', '@kit/inner'),
  })
  project.ok('rewrite')
  expect(project.read('dist/main.js')).toBe(importing('kit', '../node_modules/kit/lib/inner.js'))
})

test.for([
  ['a test folder that was never compiled', { outDir: 'dist' }, {}],
  ['an outDir that only tsconfig.build.json has', {}, { outDir: 'dist' }],
])('finds the layout of the output despite %s, also with no sources', ([, options, buildOptions]) => {
  for (const keepsSources of [true, false]) {
    const project = setUp({
      'tsconfig.json': withAlias(options),
      'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: buildOptions, exclude: ['test'] },
      ...(keepsSources && { 'src/main.ts': '', 'src/db/word.ts': '', 'test/app.ts': '' }),
      'dist/main.js': "console.log(require('@/db/word'))",
      'dist/db/word.js': "module.exports = 'built'",
    })
    project.ok('rewrite')
    expect(project.node(['dist/main.js']).stdout).toBe('built\n')
  }
})
