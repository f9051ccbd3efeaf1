// Each lookup runs in a process of its own with 128 MB and a time limit, so that a loop or a blow-up fails the test.
import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { Engine } from '../../src/core/engine.ts'
import { nodeSystem } from '../../src/core/disk/system.ts'
import { build, BUNDLERS } from '../support/bundlers.js'
import { createProject, markers, tsconfig } from '../support/project.js'

const paths = { '@/*': ['./src/*'] }
const chain = (length, link) =>
  Object.fromEntries(
    Array.from({ length }, (_, index) => [index ? `c${index}.json` : 'tsconfig.json', link(`./c${index + 1}.json`)]),
  )

function capped(files, specifiers = ['@/a'], links) {
  const project = createProject(
    { ...markers('src/a.ts'), ...files, 'ask.json': specifiers },
    { install: ['unplugin-aliases'], links },
  )
  const script = `const { relative } = require('path')
    try {
      const resolver = require('unplugin-aliases/core').createResolver()
      for (const specifier of require('./ask.json')) {
        const { result } = resolver.explain(specifier, 'src/main.ts')
        console.log(result?.path ? relative('.', result.path).replaceAll('\\\\', '/') : result?.kind)
      }
    } catch (error) { console.log(error.name, error.message) }
    if (Object.keys(Object.prototype).length) console.log('polluted')`
  const { stdout, stderr, status } = spawnSync(process.execPath, ['--max-old-space-size=128', '-e', script], {
    cwd: project.root,
    encoding: 'utf8',
    timeout: 30_000,
  })
  expect(status, stderr).toBe(0)
  return { answers: stdout.trim(), warnings: stderr }
}

describe('cycles', () => {
  test('in extends, also through a link', () => {
    expect(capped({ 'tsconfig.json': { extends: './tsconfig.json' } }).answers).toMatch(
      /^AliasError .*"extends" forms a cycle/,
    )
    expect(
      capped({ 'tsconfig.json': { extends: './again/tsconfig.json' } }, undefined, { again: '.' }).answers,
    ).toMatch(/^AliasError .*"extends" forms a cycle/)
  })

  test('in references, in aliases and in links', () => {
    const files = {
      'tsconfig.json': { files: [], references: [{ path: './app.json' }, { path: '.' }] },
      'app.json': tsconfig({ paths }, { references: [{ path: '.' }] }),
      'package.json': { imports: { '#a': '#a' }, 'unplugin-aliases': { alias: { one: 'two', two: 'one' } } },
      'src/self/package.json': { main: '.' },
    }
    const links = { 'src/loop': 'src/pool', 'src/pool': 'src/loop', 'src/up': 'src' }
    expect(
      capped(files, ['@/a', 'one', '#a', '@/loop/a', '@/up/up/up/a', '@/self'], links).answers.split('\n'),
    ).toEqual(['src/a.ts', 'package', 'package', 'missing', 'src/a.ts', 'missing'])
  })

  test('a base that is extended twice at each of 60 levels is read once', () => {
    expect(capped({ ...chain(60, next => ({ extends: [next, next] })), 'c60.json': tsconfig({ paths }) }).answers).toBe(
      'src/a.ts',
    )
  })
})

test.for([
  ['size', { 'tsconfig.json': ' '.repeat(9 * 2 ** 20) }, 'larger than the limit of 8 MiB'],
  [
    'nesting',
    { 'tsconfig.json': `{ "a": ${'['.repeat(500)}${']'.repeat(500)} }` },
    'deeper than the limit of 100 levels',
  ],
  [
    'nesting, with a comment',
    { 'tsconfig.json': `// note\n{ "a": ${'['.repeat(500_000)}` },
    'deeper than the limit of 100 levels',
  ],
  ['extends', chain(500, next => ({ extends: next })), '"extends" is nested deeper than the limit of 100 files'],
  [
    'references',
    chain(500, path => ({ references: [{ path }] })),
    '"references" are nested deeper than the limit of 100 files',
  ],
  ['shape', { 'tsconfig.json': '[]' }, 'must hold a JSON object'],
])('past the limit on %s, a config is refused by name', ([, files, cause]) => {
  const { answers } = capped(files)
  expect(answers).toMatch(/^AliasError .*\.json/)
  expect(answers).toContain(cause)
})

test.for([
  [{ paths: { '~/*': './src/*', ...paths } }, '"~/*" must map to a list'],
  [{ paths: { '@/*': [null, 7, './a/*/*', './src/*'] } }, 'The target 7 of "@/*" is not a path'],
  [{ paths, baseUrl: 7 }, '"baseUrl" must be a path'],
  [{ paths, rootDirs: 'src' }, '"rootDirs" must be a list of strings'],
  [{ paths, moduleSuffixes: [{}] }, 'An item of "moduleSuffixes" is not a string'],
])('of the ill-typed %j, the rest counts', ([options, warning]) => {
  const { answers, warnings } = capped({
    'tsconfig.json': { compilerOptions: options, include: 7, references: [7], extends: [7] },
  })
  expect(answers).toBe('src/a.ts')
  expect(warnings).toContain(warning)
})

test('no key or specifier blows up a regular expression', () => {
  const keys = ['(a+)+$/*', `${'a'.repeat(50_000)}*b`, '(?:*', '\\*[']
  const files = {
    'tsconfig.json': tsconfig({ baseUrl: '.', paths: Object.fromEntries(keys.map(key => [key, ['./src/*']])) }),
    'package.json': {
      imports: { '#*': './src/*' },
      'unplugin-aliases': { selfName: true, alias: Object.fromEntries(keys.map(key => [key, './src/*'])) },
    },
  }
  const long = ['a', '/', '.', '../', '.d.', 'a/', '?', '#', '\\'].flatMap(part =>
    ['(a+)+$/', '#', ''].flatMap(start => [1300, 100_000].map(count => `${start}${part.repeat(count)}!`)),
  )
  const [first, ...rest] = capped(files, ['(a+)+$/a', ...long]).answers.split('\n')
  expect(first).toBe('src/a.ts')
  expect(rest.filter(answer => !['missing', 'undefined', 'src/a.ts'].includes(answer))).toEqual([])
  expect(rest).toHaveLength(long.length)
})

test('nothing reaches Object.prototype', () => {
  const hostile = '"__proto__": { "polluted": ["./src/a.ts"], "paths": { "x": ["./src/a.ts"] } }'
  const files = {
    'tsconfig.json': `{ // note\n${hostile}, "compilerOptions": { ${hostile}, "paths": { ${hostile} } } }`,
    'package.json': `{ ${hostile}, "imports": { "#a": { ${hostile} } }, "unplugin-aliases": { "alias": {}, "importMap": { "imports": {}, "scopes": { ${hostile} } } } }`,
  }
  expect(capped(files, ['x', 'polluted', 'constructor', 'toString', '__proto__', '#a']).answers.split('\n')).toEqual([
    ...Array(5).fill('undefined'),
    'missing',
  ])
})

describe('a disk that refuses', () => {
  const failing = (call, name, code) => ({
    ...nodeSystem,
    [call](path) {
      if (path.endsWith(name) && code.now) throw Object.assign(new Error(`${code.now}: refused`), { code: code.now })
      return nodeSystem[call](path)
    },
  })
  const setUp = (...fault) => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./brand/*', './src/*'] } }),
      ...markers('brand/a.ts', 'src/a.ts'),
    })
    const engine = new Engine({ root: project.root }, { system: failing(...fault) })
    return { project, engine, reach: () => project.relative(engine.resolve('@/a', project.path('main.ts')).path) }
  }

  test('an unreadable config is an error, until it is mended', () => {
    const code = { now: 'EACCES' }
    const { project, engine, reach } = setUp('read', 'tsconfig.json', code)
    expect(reach).toThrow(`${project.path('tsconfig.json')}: Cannot be read (EACCES`)
    code.now = undefined
    engine.invalidate(project.path('tsconfig.json'))
    expect(reach()).toBe('brand/a.ts')
  })

  test('a folder that cannot be listed never gives way to a later target in silence', () => {
    expect(setUp('list', 'brand', { now: 'EACCES' }).reach()).toBe('brand/a.ts')
    expect(setUp('list', 'brand', { now: 'EMFILE' }).reach).toThrow('Cannot be read (EMFILE')
  })
})

test.for(BUNDLERS)('%s: a file that is deleted in mid-build fails by name', async host => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths }),
    ...markers('src/doomed.js'),
    'src/first.js': `export { default } from '@/doomed'`,
    'entry.js': `export { default } from '@/first'`,
    'remove.cjs': `module.exports = function (code) { require('fs').rmSync(__dirname + '/src/doomed.js'); return code }`,
  })
  const remove = () => void fs.rmSync(project.path('src/doomed.js'), { force: true })
  const remover =
    host === 'esbuild'
      ? { name: 'remove', setup: ({ onLoad }) => onLoad({ filter: /first/ }, remove) }
      : { name: 'remove', transform: (_, id) => (id.includes('first') ? remove() : null) }
  const settings =
    host === 'webpack' || host === 'rspack'
      ? { rules: [{ test: /first/, loader: project.path('remove.cjs') }] }
      : { after: [remover] }
  await expect(build(host, project, settings)).rejects.toThrow(/doomed/)
})
