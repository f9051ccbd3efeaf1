// Where the host runs no Babel: what stays the host's, and whose config is applied.
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { build, HOSTS } from '../support/bundlers.js'
import { tsconfig } from '../support/project.js'
import { babelRule, exporting, JESTS, marks, site } from './support.js'

const ES5 = ['@babel/preset-env', { targets: { ie: '11' } }]
const NATIVE = ['vite', 'rolldown', 'esbuild']
const valueOf = async (...args) => (await build(...args)).value

describe("Jest's config", () => {
  const dynamic = `module.exports = api => (api.cache(true), ${JSON.stringify(JESTS['site/babel.config.json'])})`
  const manifest = { 'site/package.json': JESTS['site/package.json'] }

  test.for([
    ['is passed over', JESTS, undefined, 'runs:'],
    ['is passed over when it is a function', { ...manifest, 'site/babel.config.cjs': dynamic }, undefined, 'runs:'],
    ['is used when "babel" is true', JESTS, true, 'runs:jest'],
    ['is no such thing without Jest', { ...JESTS, 'site/package.json': {} }, undefined, 'runs:jest'],
    ['is no such thing with other targets', { ...manifest, 'site/.babelrc': marks('+') }, undefined, 'runs:+'],
  ])('%s', async ([, files, babel, expected]) => {
    expect(await valueOf('esbuild', site(files), { options: { transpile: { babel } } })).toBe(expected)
  })

  test.for(['vite', 'esbuild', 'webpack'])('compiles what %s cannot parse', async host => {
    const config = { ...JESTS['site/babel.config.json'] }
    config.presets = [...config.presets, ['@babel/preset-react', { runtime: 'classic', pragma: 'String' }]]
    const files = {
      ...JESTS,
      'site/babel.config.json': config,
      ...exporting('tag.js', `export default <b /> + 'runs:'`),
    }
    expect(await valueOf(host, site(files))).toBe('bruns:jest')
  })
})

test.for(HOSTS)('with "babel": false, %s applies no config', async host => {
  const project = site({ 'site/.babelrc': marks('+') })
  const rules = [babelRule({ include: project.path('site/src') })]
  expect(await valueOf(host, project, { rules, options: { transpile: { babel: false } } })).toBe('runs:')
})

describe.each(NATIVE)('%s', host => {
  const files = {
    'site/.babelrc': { presets: [['@babel/preset-react', { runtime: 'classic', pragma: 'byBabel' }]] },
    'shared/runtime.js': `export const byBabel = () => 'Babel'; export const byHost = () => 'host'`,
    'shared/tsconfig.json': tsconfig({ jsx: undefined, experimentalDecorators: true, useDefineForClassFields: false }),
    ...exporting(
      'tag.tsx',
      `import { byBabel, byHost } from './runtime.js'
      const seen: string[] = []
      class Model { @((_: object, name: string) => void seen.push(name)) born?: Date }
      export default [<b />, seen, Object.keys(new Model())]`,
    ),
  }

  test('a config that transforms JSX goes first, and still leaves types and decorators to the host', async () => {
    expect(await valueOf(host, site(files))).toEqual(['Babel', ['born'], []])
  })

  test("JSX is the host's once the user has set it up", async () => {
    const jsx = { runtime: 'classic', pragma: 'byHost' }
    const config = { vite: { oxc: { jsx } }, rolldown: { transform: { jsx } }, esbuild: { jsxFactory: 'byHost' } }[host]
    const project = site(files)
    const without = await valueOf(host, project, { config, plugin: false })
    expect(without[0]).toBe('host')
    expect(await valueOf(host, project, { config })).toEqual(without)
  })

  test('standard decorators pass a config that lowers classes', async () => {
    const code = `const keep = () => {}\nexport default class { @keep save() { return 'runs:' } }`
    const project = site({ 'site/.babelrc': { ...marks('+'), presets: [ES5] }, ...exporting('model.ts', code) })
    expect((await build(host, project)).code).toContain('runs:+')
  })
})

test("import.meta and the argument of import() are hidden from Babel's plugins, and the user's code in them is not", async () => {
  const source = [
    'export default async function (code) {',
    '  import.meta.hot?.accept(() => `runs:`)',
    '  import.meta.hot.data.count ||= 1',
    "  { let code = 'runs:'; await import(/* webpackChunkName: 'a' */ `./${await code}.js`) }",
    "  return [import.meta.env.MODE, import.meta.glob('runs:'), new URL(`./${code}.png`, import.meta.url)]",
    '}',
  ].join('\n')
  const project = site({
    'site/.babelrc': { plugins: [...marks('+').plugins, './no-meta.cjs'], presets: [ES5] },
    'site/no-meta.cjs': `module.exports = () => ({ visitor: { MetaProperty: path => void path.replaceWithSourceString('process') } })`,
    ...exporting('all.js', source),
  })
  let compiled
  const transform = { order: 'post', handler: (code, id) => void (id.endsWith('all.js') && (compiled = code)) }
  await build('rollup', project, { after: [{ name: 'observer', transform }] })
  expect(compiled).toContain('import.meta.hot?.accept(function () {')
  expect(compiled).toMatch(/= import\.meta\.hot\.data\)\.count \|\|/)
  expect(compiled).toMatch(/_code = ['"]runs:\+['"]/)
  expect(compiled).toMatch(/import\(\s*\/\* webpackChunkName: 'a' \*\/\s*`\.\/\$\{_[\w.]+\}\.js`\)/)
  expect(compiled).toContain(
    "[import.meta.env.MODE, import.meta.glob('runs:'), new URL(`./${code}.png`, import.meta.url)]",
  )
})

describe('a later plugin of esbuild', () => {
  const loading = contents => ({
    name: 'stamp',
    setup: ({ onLoad }) => onLoad({ filter: /runs\.js$/ }, () => ({ contents })),
  })

  const order = expect.stringContaining('List unplugin-aliases last')

  test('keeps the file that it loads, and the user is told how to have the rest compiled', async () => {
    const after = [Object.freeze(loading(`export default 'runs:' + 1`))]
    const { value, warnings } = await build('esbuild', site({ 'site/.babelrc': marks('+') }), { after })
    expect([value, warnings]).toEqual(['runs:1', [order]])
  })

  test('does not stop the stage from compiling what esbuild cannot parse', async () => {
    const project = site({
      'shared/jsconfig.json': tsconfig({ jsx: 'react', jsxFactory: 'String' }),
      ...exporting('tag.js', `export default <b />`),
    })
    const { value, warnings } = await build('esbuild', project, { after: [loading('')] })
    expect([value, warnings]).toEqual(['b', [order]])
  })

  test('changes nothing if it loads no files', async () => {
    const after = [{ name: 'report', setup: build => build.onEnd(() => {}) }]
    const { value, warnings } = await build('esbuild', site({ 'site/.babelrc': marks('+') }), { after })
    expect([value, warnings]).toEqual(['runs:+', []])
  })
})

test.for(HOSTS)('DEBUG says in %s what became of an outside file, and why', async host => {
  vi.stubEnv('DEBUG', 'unplugin-aliases')
  const log = vi.spyOn(console, 'error').mockImplementation(() => {})
  onTestFinished(() => void [log.mockRestore(), vi.unstubAllEnvs()])
  const linesFor = async files => {
    const project = site(files)
    log.mockClear()
    await build(host, project)
    const start = `[unplugin-aliases] transpile ${project.path('shared/runs.js')}: `
    return log.mock.calls.flatMap(([line]) => (line.startsWith(start) ? line.slice(start.length) : []))
  }
  expect(await linesFor({})).toEqual(['left alone, since the app has no Babel config'])
  expect(await linesFor(JESTS)).toEqual(["left alone, since the app's Babel config is Jest's"])
  expect(await linesFor({ 'site/.babelrc': marks('+') })).toEqual([
    "compiled with the app's Babel config, since the bundler runs no Babel on it",
  ])
})
