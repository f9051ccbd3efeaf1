import path from 'node:path'
import { expect, test } from 'vitest'
import { markers, npmPackage, tsconfig } from '../../support/project.js'
import { installed, longTest, run, serve, succeed, workspace } from '../support.js'

const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
)

/** Prints the file that each import reached, or an image's scales. */
const entry = specifiers => `const all = [${specifiers.map(specifier => `require('${specifier}')`)}]
console.log(JSON.stringify(all.map(module => module.default?.file ?? module.scales)))`

const BASE = `{
  projectRoot: require('path').resolve(),
  watchFolders: WATCHED,
  cacheStores: [],
  maxWorkers: 1,
  resolver: { useWatchman: false },
  transformer: {
    enableBabelRuntime: false,
    asyncRequireModulePath: require.resolve('metro-runtime/src/modules/asyncRequire'),
    assetRegistryPath: require('path').resolve('registry.js'),
    getTransformOptions: async () => ({ transform: { experimentalImportSupport: true } }),
  },
}`

function metroProject(files, config = 'withAliases(base)') {
  const watched = JSON.stringify([path.join(installed(), 'metro-runtime')])
  return workspace({
    'app/package.json': { name: 'app', dependencies: { kit: '*' } },
    'app/metro.config.js': `const { withAliases } = require('unplugin-aliases/metro')
      const base = ${BASE.replace('WATCHED', watched)}
      module.exports = ${config}`,
    'app/registry.js': 'exports.registerAsset = asset => asset',
    'kit/src/index.ts': `export { default } from '@/owner'`,
    ...markers('app/src/owner.ts', 'kit/src/owner.ts'),
    ...files,
  })
}

const build = (platform = 'ios') => `metro build index.js --platform ${platform} --out out.js --minify false`

async function reached(project, platform) {
  await succeed(project, build(platform))
  return JSON.parse(await succeed(project, 'node out.js'))
}

test.for([
  ['android', 'app/src/button.native.ts', 'app/src/map.android.ts'],
  ['ios', 'app/src/button.ios.ts', 'app/src/map.ios.ts'],
  ['web', 'app/src/button.web.ts', 'app/src/map.web.ts'],
])('the bundle for %s', async ([platform, button, map]) => {
  const expected = {
    '@/owner': 'app/src/owner.ts',
    kit: 'kit/src/owner.ts',
    '@/button': button,
    '@/map': map,
    '@/both': 'app/src/both.ts',
    '@/both.js': 'app/src/both.ts',
    '@/logo.png': [1, 2],
    '@/sharp.png': [3],
    'common/price': 'app/node_modules/money/index.js',
    '#env': platform === 'web' ? 'app/env/browser.js' : 'app/env/other.js',
  }
  const project = metroProject({
    'app/package.json': {
      dependencies: { kit: '*' },
      imports: { '#env': { browser: './env/browser.js', default: './env/other.js' } },
    },
    'app/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], 'common/*': ['../common/*'] } }),
    'app/index.js': entry(Object.keys(expected)),
    ...markers(...['', '.native', '.ios', '.web'].map(variant => `app/src/button${variant}.ts`)),
    ...markers(...['.android', '.ios', '.web'].map(variant => `app/src/map${variant}.ts`)),
    ...markers('app/src/both.js', 'app/src/both.ts', 'app/env/browser.js', 'app/env/other.js'),
    ...Object.fromEntries(['logo', 'logo@2x', 'sharp@3x'].map(name => [`app/src/${name}.png`, PIXEL])),
    'common/price.js': `export { default } from 'money'`,
    ...npmPackage('money', 'app/node_modules/money'),
  })
  expect(await reached(project, platform)).toEqual(Object.values(expected))
})

test("the user's resolveRequest comes first, and also sees the path that an alias gave", async () => {
  const resolveRequest = `(context, name, platform) =>
    context.resolveRequest(context, { '@/api': './fake', old: '@/owner', './src/theme': './dark' }[name] ?? name, platform)`
  const project = metroProject(
    {
      'app/index.js': entry(['@/api', 'old', '@/theme', 'kit']),
      ...markers('app/src/api.ts', 'app/fake.js', 'app/src/theme.ts', 'app/dark.js'),
    },
    `withAliases(async () => ({ ...base, resolver: { ...base.resolver, resolveRequest: ${resolveRequest} } }))`,
  )
  expect(await reached(project)).toEqual(['app/fake.js', 'app/src/owner.ts', 'app/dark.js', 'kit/src/owner.ts'])
})

longTest('a resolveRequest that calls metro-resolver itself, and an extension of the user', async () => {
  const resolver = `{
    useWatchman: false,
    sourceExts: ['e2e.ts', 'js', 'json', 'ts'],
    resolveRequest: (context, ...rest) => require('metro-resolver').resolve({ ...context, resolveRequest: null }, ...rest),
  }`
  const project = metroProject(
    { 'app/index.js': entry(['@/owner', 'kit']), ...markers('app/src/owner.e2e.ts') },
    `withAliases(Promise.resolve({ ...base, resolver: ${resolver} }))`,
  )
  expect(await reached(project)).toEqual(['app/src/owner.e2e.ts', 'kit/src/owner.ts'])
})

test('a miss is explained', async () => {
  const { code, output } = await run(metroProject({ 'app/index.js': entry(['@/ownr']) }), build())
  expect(output).toContain('Cannot resolve "@/ownr" from index.js')
  expect(output).toContain('nearest: src/owner.ts')
  expect(code).toBe(1)
})

longTest('a file that Metro does not see is explained', async () => {
  const config = 'withAliases({ ...base, resolver: { ...base.resolver, blockList: /owner/ } })'
  const { code, output } = await run(metroProject({ 'app/index.js': entry(['@/owner']) }, config), build())
  expect(output).toContain('owner.ts, which Metro does not see')
  expect(code).toBe(1)
})

longTest('two configs that share a folder and disagree are warned of', async () => {
  const project = metroProject({
    'app/tsconfig.json': { files: [], references: [{ path: './a.json' }, { path: './b.json' }] },
    'app/a.json': tsconfig({ paths: { '@/*': ['./src/*'] } }, { files: ['a.ts'] }),
    'app/b.json': tsconfig({ paths: { '@/*': ['./lib/*'] } }, { files: ['b.ts'] }),
    'app/a.ts': `import '@/owner'`,
    'app/b.ts': `import '@/owner'`,
    'app/index.js': `require('./a.ts')`,
    ...markers('app/lib/owner.ts'),
  })
  expect(await succeed(project, build())).toContain('Metro keeps one answer per folder')
})

longTest('the server finds a file that is written after a miss', async () => {
  const project = metroProject({ 'app/index.js': entry(['@/late']) })
  const server = await serve(project, 'metro serve --host 127.0.0.1 --port PORT', { env: { CI: undefined } })
  await server.expectAt('/index.bundle?platform=ios', 'Cannot resolve')
  project.write(markers('app/src/late.ts'))
  await server.expectAt('/index.bundle?platform=ios', 'file: "app/src/late.ts"')
})

test("Metro's own settings hold where the editor's config says otherwise", async () => {
  const expected = {
    '@/button': 'app/src/button.web.ts',
    './src/button': 'app/src/button.web.ts',
    '#env': 'app/env/other.js',
    '@/net': 'app/src/net-shim.js',
    '@/order': 'app/src/order.js',
    kit: 'app/shims/dep/index.js',
  }
  const resolver = `{ ...base.resolver, sourceExts: ['js', 'ts', 'json'], extraNodeModules: { 'only-in-app': require('path').resolve('shims/dep') } }`
  const project = metroProject(
    {
      'app/package.json': {
        dependencies: { kit: '*' },
        imports: { '#env': { 'react-native': './env/native.js', default: './env/other.js' } },
        browser: { './src/net': './src/net-shim.js' },
      },
      'app/tsconfig.json': tsconfig({
        paths: { '@/*': ['./src/*'] },
        moduleSuffixes: ['.ios', '.native', ''],
        customConditions: ['react-native'],
      }),
      'app/index.js': entry(Object.keys(expected)),
      'kit/src/index.ts': `export { default } from 'only-in-app'`,
      ...npmPackage('only-in-app', 'app/node_modules/only-in-app'),
      ...markers(
        ...Object.values(expected),
        'app/src/button.ios.ts',
        'app/env/native.js',
        'app/src/net.js',
        'app/src/order.ts',
      ),
    },
    `withAliases({ ...base, resolver: ${resolver} })`,
  )
  expect(await reached(project, 'web')).toEqual(Object.values(expected))
})

test('a key that pins a package, or names its types, still loads that package', async () => {
  const project = metroProject({
    'app/tsconfig.json': tsconfig({
      paths: { paint: ['./node_modules/paint'], brush: ['./node_modules/@types/brush'], ink: ['./node_modules/ink'] },
    }),
    'app/index.js': entry(['paint', 'brush', 'ink']),
    'app/node_modules/paint/package.json': { name: 'paint', exports: { '.': './lib/paint.js' } },
    'app/node_modules/@types/brush/package.json': { name: '@types/brush', main: '', types: 'index.d.ts' },
    'app/node_modules/@types/brush/index.d.ts': 'export {}',
    ...markers('app/node_modules/paint/lib/paint.js'),
    ...npmPackage('brush', 'app/node_modules/brush'),
    ...npmPackage('ink', 'app/node_modules/ink'),
  })
  expect(await reached(project)).toEqual([
    'app/node_modules/paint/lib/paint.js',
    'app/node_modules/brush/index.js',
    'app/node_modules/ink/index.js',
  ])
})
