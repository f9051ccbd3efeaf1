// Most bundlers read tsconfig themselves once plugins decline. That reading must never answer in our place.
import fs from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { build, BUNDLERS } from '../support/bundlers.js'
import { createProject, markers } from '../support/project.js'

const withPaths = (paths, more) => ({ 'tsconfig.json': { compilerOptions: { paths, ...more } } })
const entry = { 'entry.js': `export { default } from './src/main.ts'` }

describe.for(BUNDLERS)('%s', host => {
  test('`baseUrl` is not tried after a miss', async () => {
    const project = createProject({
      ...withPaths({ 'kit/*': ['src/*'] }, { baseUrl: '.' }),
      ...markers('kit/b.ts'),
      'src/main.ts': `export { default } from 'kit/b'`,
      ...entry,
    })
    await expect(build(host, project)).rejects.toThrow('Cannot resolve "kit/b"')
  })

  test('a string that ends in "import" hides no import on its line', async () => {
    const project = createProject({
      'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      ...markers('src/a.js'),
      'entry.js': `export const path = '/import'; export { default } from '@/a'`,
    })
    expect((await build(host, project)).value).toEqual({ file: 'src/a.js' })
  })

  test('a source with a byte-order mark, CRLF and accents keeps its text and its aliases', async () => {
    const project = createProject({
      'jsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      ...markers('src/a.js'),
      'entry.js': `\uFEFFconst word = 'été 🌞'\r\nimport a from '@/a'\r\nexport default { ...a, word }`,
    })
    expect((await build(host, project)).value).toEqual({ file: 'src/a.js', word: 'été 🌞' })
  })

  test('a package that nothing imports is never looked at', async () => {
    const project = createProject({
      ...withPaths({ '@used/*': ['./used/*'], '@idle/*': ['./idle/*'] }),
      ...markers('used/a.ts', 'idle/a.ts'),
      'idle/tsconfig.json': {},
      'entry.js': `export { default } from '@used/a'`,
    })
    const spies = ['readdirSync', 'readFileSync', 'statSync'].map(name => vi.spyOn(fs, name))
    onTestFinished(() => vi.restoreAllMocks())
    expect((await build(host, project)).value).toEqual({ file: 'used/a.ts' })
    const paths = spies.flatMap(spy => spy.mock.calls.map(([path]) => String(path)))
    expect(paths.filter(path => path.startsWith(project.path('idle')))).toEqual([])
  })
})

test.for([
  ['esbuild', { platform: 'node' }],
  ['rolldown', { platform: 'node' }],
  ['vite', { build: { ssr: 'entry.js' }, resolve: { tsconfigPaths: true } }],
])('%s: a built-in module whose key misses is not taken from `baseUrl`', async ([host, config]) => {
  const project = createProject({
    ...withPaths({ util: ['gone'] }, { baseUrl: 'src' }),
    ...markers('src/util.ts'),
    'src/main.ts': `export { default } from 'util'`,
    ...entry,
  })
  const { code } = await build(host, project, { config })
  expect(code).toMatch(/require\(.util.\)/)
  expect(code).not.toContain('src/util.ts')
})
