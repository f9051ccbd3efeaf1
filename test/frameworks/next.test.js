// What `withAliases` makes of a config. The real builds are in builds/.
import { withAliases } from 'unplugin-aliases/next'
import { expect, test } from 'vitest'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'
import { node, nodeOutput, standard } from '../support/tools.js'

const nextAt = version => ({ 'node_modules/next/package.json': { name: 'next', version } })

/** Evaluates a config file, and gives its JSON. */
function configOf(files, options, config = {}, root = '.') {
  const project = createProject(
    {
      ...files,
      [`${root}/next.config.js`]: `console.warn = text => globalThis.warning = text
      const config = require('unplugin-aliases/next').withAliases(${JSON.stringify(config)}, ${JSON.stringify(options)})
      console.log(JSON.stringify({ ...config, warning: globalThis.warning }))`,
    },
    { root, install: ['unplugin-aliases'] },
  )
  return nodeOutput(project.dir, [`${root}/next.config.js`]).then(result => ({ ...result, project }))
}

test('takes an object, a promise or a function, and changes none of them', async () => {
  const { root } = createProject({})
  const config = Object.freeze({ basePath: '/docs', experimental: Object.freeze({ externalDir: false }) })
  const expected = {
    ...config,
    webpack: expect.any(Function),
    turbopack: { resolveAlias: {}, rules: expect.any(Object) },
  }
  expect(withAliases(config, { root })).toEqual(expected)
  expect(await withAliases(Promise.resolve(config), { root })).toEqual(expected)
  expect(withAliases(phase => ({ ...config, basePath: phase }), { root })('/docs')).toEqual(expected)
})

test("the table has what Turbopack lacks, relative to the config's folder", async () => {
  const { turbopack, warning, project } = await configOf(
    {
      'site/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      ...markers('site/src/env.ts', 'common/index.ts'),
    },
    { alias: { common: '../common', big$: 'small' } },
    { turbopack: { resolveAlias: { big: 'mine' } } },
    'site',
  )
  expect(turbopack.resolveAlias).toMatchObject({ common: '../common/index.ts', 'common/*': '../common/*', big: 'mine' })
  expect(turbopack.resolveAlias).not.toHaveProperty('@/*')
  const tasks = Object.values(turbopack.rules).flatMap(rules => rules.map(({ loaders }) => loaders[0].options.task))
  expect([turbopack.root, tasks, warning]).toEqual([project.dir, ['fonts'], undefined])
})

test('no row hides a longer key of the tsconfig', async () => {
  const { turbopack } = await configOf(
    {
      ...standard(
        {
          paths: {
            '@/*': ['./src/*'],
            '@/icons/*': ['./icons/*.tsx'],
            '~kit/own/*': ['./own/*'],
            'kit/*': ['./kit/*'],
          },
        },
        { include: ['src'] },
      ),
      'kit/tsconfig.json': tsconfig({ paths: { '~kit/*': ['./*'] } }),
    },
    {},
  )
  expect(turbopack.resolveAlias).not.toHaveProperty(['@/*.js'])
  expect(turbopack.resolveAlias).toMatchObject({ '~kit/*': './kit/*', '~kit/own/*': './own/*' })
})

test('what the table cannot say is left out and warned of', async () => {
  const rules = { '*.tsx': ['own-loader'] }
  const importMap = {
    imports: { dep: './mine.js', cdn: 'https://example.com/a.js' },
    scopes: { './old/': { log: './log1.js' } },
  }
  const { turbopack, warning } = await configOf(
    { ...nextAt('15.5.0'), ...npmPackage('dep'), ...markers('mine.js', 'log1.js') },
    { importMap },
    { turbopack: { rules } },
  )
  expect(turbopack).toEqual({ resolveAlias: {}, rules })
  expect(
    warning
      .split('\n')
      .slice(1)
      .map(line => /"\w+"|Use webpack/.exec(line)[0])
      .sort(),
  ).toEqual(['"cdn"', '"dep"', '"log"', 'Use webpack'])
})

test.for([
  ['15.5.0', { foreign: false, default: { loaders: [expect.anything()] } }],
  ['16.0.0', Array(2).fill({ condition: expect.anything(), loaders: [expect.anything()] })],
])('Next.js %s gets the loader in the form that it reads', async ([version, rule]) => {
  const { turbopack } = await configOf({ ...nextAt(version), ...standard({ rootDirs: ['./src', './generated'] }) }, {})
  expect(Object.values(turbopack.rules)).toEqual([rule])
})

test('before Next.js 15.3 the table is under experimental.turbo', async () => {
  const { turbopack, experimental } = await configOf(
    { ...nextAt('15.2.0'), ...markers('a.js') },
    { alias: { a$: './a.js' } },
  )
  expect([turbopack, experimental.turbo.resolveAlias]).toEqual([undefined, { a: './a.js' }])
})

test('externalDir is switched on only where an alias or a linked package leads outside', async () => {
  const externalDirWith = async (paths, options = {}) => {
    const files = { 'site/tsconfig.json': tsconfig({ paths }), ...markers('site/src/a.ts', 'common/a.ts') }
    return (await configOf(files, options, {}, 'site')).experimental?.externalDir
  }
  expect(await externalDirWith({ '@/*': ['./src/*'] })).toBeUndefined()
  expect(await externalDirWith({ '@/*': ['../common/*'] })).toBe(true)
  expect(await externalDirWith({ '@/*': ['../common/*'] }, { transpile: false })).toBeUndefined()

  const { root } = createProject(
    {
      'site/package.json': { dependencies: { kit: '*' } },
      'site/next.config.js': '',
      'kit/package.json': { name: 'kit' },
    },
    { root: 'site', links: { 'site/node_modules/kit': 'kit' } },
  )
  expect(withAliases({}, { root }).experimental).toEqual({ externalDir: true })
})

test('for Turbopack, an app whose folder is unknown is an error that gives the fix', async () => {
  const { root } = createProject({}, { install: ['unplugin-aliases'] })
  const { code, stderr } = await node(root, ['-e', `require('unplugin-aliases/next').withAliases({})`], {
    TURBOPACK: '1',
  })
  expect(stderr).toContain('{ root: import.meta.dirname }')
  expect(code).toBe(1)
})

test.for(['next.config.js', 'next.config.mjs'])(
  'for Turbopack, the folder of %s is found although no argument names it',
  async name => {
    const call = `console.log(JSON.stringify(withAliases({}).turbopack.resolveAlias))`
    const load = name.endsWith('.mjs')
      ? `import { withAliases } from 'unplugin-aliases/next'`
      : `const { withAliases } = require('unplugin-aliases/next')`
    const project = createProject(
      {
        'next.config.js': '',
        'start.mjs': `await import('./site/${name}')`,
        'site/package.json': { 'unplugin-aliases': { alias: { own$: './own.js' } } },
        [`site/${name}`]: `${load}\n${call}`,
        ...markers('site/own.js'),
      },
      { root: 'site', install: ['unplugin-aliases'] },
    )
    expect(await nodeOutput(project.dir, ['start.mjs'], { TURBOPACK: '1' })).toEqual({ own: './own.js' })
  },
)
