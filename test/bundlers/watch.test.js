import fs from 'node:fs'
import { setTimeout as pause } from 'node:timers/promises'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { build, jobFor, startVite } from '../support/bundlers.js'
import { createProject, majorOf, markers, npmPackage, tsconfig } from '../support/project.js'
import { watch, WATCHERS } from '../support/watchers.js'

const to = (...folders) => tsconfig({ paths: { '@/*': folders.map(folder => `${folder}/*`) } })

/** Gives `step(change, expected)`, which makes a change and waits for its result. */
async function start(name, project) {
  // Watchers take files written a moment ago for changed ones, and a spare rebuild would hide a missed one.
  const past = new Date(Date.now() - 60_000)
  for (const entry of [
    '.',
    ...fs.readdirSync(project.dir, { recursive: true }).filter(name => !/node_modules[/\\]@babel/.test(name)),
  ])
    fs.utimesSync(project.path(entry), past, past)
  const current = await watch(name, project)
  return async (change, expected) => {
    if (typeof change === 'string') project.remove(change)
    else project.write(change)
    await expect.poll(current, { timeout: 30_000, message: JSON.stringify(change) }).toEqual(expected)
    // Hosts start to watch a little after they report.
    await pause(200)
  }
}

const says = text => expect.stringContaining(text)

describe.each(WATCHERS)('%s', name => {
  test('follows configs', async () => {
    const project = createProject(
      {
        'base.json': to('./site/one'),
        'site/jsconfig.json': { extends: '../base.json' },
        'site/package.json': {
          name: 'site',
          imports: { '#b': './one/b.js' },
          'unplugin-aliases': { importMap: './map.json' },
        },
        'site/map.json': { imports: { c: './one/c.js' } },
        ...markers(...['one', 'two'].flatMap(folder => ['a', 'b', 'c'].map(file => `site/${folder}/${file}.js`))),
        ...npmPackage('dep', 'site/node_modules/dep'),
        'site/src/main.js': `import a from '@/a'; import b from '#b'; import c from 'c'; import dep from 'dep'; export default [a, b, c, dep].map(({ file }) => file.split('/')[1]).join()`,
        'site/entry.js': `export { default } from './src/main.js'`,
      },
      { root: 'site' },
    )
    const step = await start(name, project)
    await step({}, 'one,one,one,node_modules')
    await step({ 'base.json': to('./site/two') }, 'two,one,one,node_modules')
    await step(
      { 'site/package.json': project.read('site/package.json').replace('one', 'two') },
      'two,two,one,node_modules',
    )
    await step({ 'site/map.json': { imports: { c: './two/c.js' } } }, 'two,two,two,node_modules')
    await step({ 'base.json': '{ "compilerOptions": {' }, says('base.json'))
    await step({ 'base.json': to('./site/one') }, 'one,two,two,node_modules')
    await step(
      { 'site/src/jsconfig.json': tsconfig({ paths: { '@/*': ['../two/*'], dep: ['../one/a.js'] } }) },
      'two,two,two,one',
    )
    await step('site/src/jsconfig.json', 'one,two,two,node_modules')
  })

  test('follows files', async () => {
    const project = createProject(
      {
        'site/tsconfig.json': to('../brand/deep', './src'),
        'site/entry.js': `import logo from '@/logo'; export default logo.file`,
      },
      { root: 'site' },
    )
    const step = await start(name, project)
    await step({}, says('Cannot resolve "@/logo"'))
    await step(markers('site/src/logo.js'), 'site/src/logo.js')
    await step(markers('site/src/logo.ts'), 'site/src/logo.ts')
    await step(markers('brand/deep/logo.js'), 'brand/deep/logo.js')
    await step('brand/deep/logo.js', 'site/src/logo.ts')
    await step('site/src/logo.ts', 'site/src/logo.js')
  })

  test('runs Babel again only on changed files, or after an edit to its config', async () => {
    // Babel 8 loads a script only once.
    const [file, opening] =
      majorOf('@babel/core') > 7 ? ['site/babel.config.json', ''] : ['site/babel.config.cjs', 'module.exports = ']
    const config = mark => ({ [file]: opening + JSON.stringify({ plugins: [['./mark.cjs', { mark }]] }) })
    const project = createProject(
      {
        ...config('1'),
        'site/mark.cjs': `module.exports = (_, { mark }) => ({ visitor: { StringLiteral({ node }, { filename }) {
        node.value += mark
        require('fs').appendFileSync(__dirname + '/../log/runs', require('path').basename(filename, '.js'))
      } } })`,
        'log/runs': '',
        'commons/a.js': `export default 'a'`,
        'commons/b.js': `export default 'b'`,
        'site/entry.js': `import a from '../commons/a.js'; import b from '../commons/b.js'; export default a + b`,
      },
      { root: 'site', install: ['@babel/core'] },
    )
    const step = await start(name, project)
    await step({}, 'a1b1')
    await step({ 'commons/b.js': `export default 'B'` }, 'a1B1')
    expect([...project.read('log/runs')].sort().join('')).toBe('abb')
    await step(config('2'), 'a2B2')
  })
})

test('an edit to a source keeps the caches, and Vite reloads no other module', async () => {
  const project = createProject({
    'tsconfig.json': to('./src'),
    ...markers('src/a.js'),
    'src/leaf.js': `import a from '@/a'; export default a; import.meta.hot.accept()`,
    'entry.js': `import '@/leaf'`,
  })
  const server = await startVite(jobFor(project, { config: { server: { watch: {} } } }))
  const send = vi.spyOn(server.environments?.client.hot ?? server.hot, 'send')
  for (const url of ['/entry.js', '/src/leaf.js']) await server.transformRequest(url)
  await pause(300)
  const listings = vi.spyOn(fs, 'readdirSync')
  const reads = vi.spyOn(fs, 'readFileSync')
  onTestFinished(() => vi.restoreAllMocks())
  project.write({ 'src/leaf.js': `import a from '@/a'; export default [a]; import.meta.hot.accept()` })
  await expect.poll(() => send.mock.calls.map(([{ type }]) => type), { timeout: 20_000 }).toEqual(['update'])
  expect((await server.transformRequest('/src/leaf.js')).code).toContain('"/src/a.js"')
  expect(
    [...listings.mock.calls, ...reads.mock.calls]
      .map(([path]) => project.relative(String(path)))
      .filter(path => path === 'src' || path === 'tsconfig.json'),
  ).toEqual([])
})

describe.each(['webpack', 'rspack'])('the cache on disk of %s', host => {
  const cached = project => {
    if (host === 'webpack') return { config: { cache: { type: 'filesystem', cacheDirectory: project.path('cache') } } }
    const cache = { type: 'persistent', storage: { type: 'filesystem', directory: project.path('cache') } }
    return { config: majorOf('@rspack/core') > 1 ? { cache } : { cache: true, experiments: { cache } } }
  }

  test("serves nothing from before an edit to a config, or to Babel's", async () => {
    const mark = text => ({ plugins: [['./mark.cjs', { text }]] })
    const project = createProject(
      {
        'site/tsconfig.json': to('./brand', './one'),
        'site/.babelrc': mark('1'),
        'site/mark.cjs': `module.exports = (_, { text }) => ({ visitor: { StringLiteral({ node }) { node.value += text } } })`,
        ...markers('site/one/a.js', 'site/two/a.js'),
        'commons/b.js': `export default 'b'`,
        'site/entry.js': `import a from '@/a'; import b from '../commons/b.js'; export default [a.file, b]`,
      },
      { root: 'site', install: ['@babel/core'] },
    )
    const after = async change => {
      project.write(change)
      return (await build(host, project, cached(project))).value
    }
    expect(await after({})).toEqual(['site/one/a.js', 'b1'])
    expect(fs.readdirSync(project.path('cache'))).not.toEqual([])
    expect(await after({})).toEqual(['site/one/a.js', 'b1'])
    expect(await after({ 'site/tsconfig.json': to('./brand', './two') })).toEqual(['site/two/a.js', 'b1'])
    expect(await after(markers('site/brand/a.js'))).toEqual(['site/brand/a.js', 'b1'])
    expect(await after({ 'site/.babelrc': mark('2') })).toEqual(['site/brand/a.js', 'b2'])
  })
})

test('an edited Babel config that cannot be loaded again asks for a restart', async () => {
  const project = createProject(
    {
      'site/babel.config.mjs': 'export default {}',
      ...markers('commons/a.js'),
      'site/entry.js': `export { default } from '../commons/a.js'`,
    },
    { root: 'site', install: ['@babel/core'] },
  )
  expect((await build('rollup', project)).warnings).toEqual([])
  project.write({ 'site/babel.config.mjs': 'export default { comments: false }' })
  expect((await build('rollup', project)).warnings).toEqual([
    expect.stringContaining('babel.config.mjs: Babel cannot load this file a second time. Restart'),
  ])
})
