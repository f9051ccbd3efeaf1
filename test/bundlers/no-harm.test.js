// A project that builds without us gives the same bytes, source maps, warnings and errors with us.
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { BUNDLERS, outcomeOf } from '../support/bundlers.js'
import { runs, TIMEOUT } from '../support/generated.js'
import { createProject, npmPackage, tsconfig } from '../support/project.js'

const one = (...values) => fc.constantFrom(...values)
const someOf = choices => fc.record(choices, { requiredKeys: [] })

/** What starts an import of a source, by how the project declares it. */
const STARTS = { 'no alias': './', paths: '@/', imports: '#src/' }

/** Lines of the main file that make a host say something, or fail. */
const MISHAPS = {
  none: () => '',
  warning: start => `import * as all from '${start}word.js'; globalThis.absent = [all.absent, eval('1')]`,
  'syntax error': start => `import again from '${start}word.js'; const = again`,
  'missing export': start => `import { absent } from '${start}word.js'; globalThis.absent = absent`,
  'missing file': () => `import './absent.js'`,
}

function filesOf(start, mishap, type) {
  return {
    'package.json': { name: 'app', type, imports: { '#src/*': './src/*' }, browser: { './src/server.js': false } },
    'tsconfig.json': tsconfig({
      allowJs: true,
      strict: true,
      ...(start === '@/' && { paths: { '@/*': ['./src/*'] } }),
    }),
    ...npmPackage('dep'),
    'node_modules/posing/package.json': { name: 'posing', main: 'index.js' },
    'node_modules/posing/index.js': `exports.__esModule = true; exports.default = 'posing'`,
    'entry.js': `export { default } from './src/main.js'`,
    'src/main.js': `\uFEFF// import '${start}in-a-comment.js'\r
import word from '${start}word.js'; import { été } from "${start}deep/été 1.js"
import data from '${start}data.json'
import dep from 'dep'
import './server.js'
${MISHAPS[mishap](start)}
const wrapped = require => require('${start}word.js')
export default [word, été, data, dep, wrapped, () => import(/* lazy import */ '${start}late.js'), '${start}text']`,
    'src/word.js': `import posing from 'posing'\nexport default ['word', posing]`,
    'src/deep/été 1.js': `export const été = '🌞'\nexport const unused = 1`,
    'src/data.json': { a: 1 },
    'src/late.js': `export default 'late'`,
    'src/server.js': `import word from '${start}word.js'\nglobalThis.server = word`,
  }
}

const esbuildBystander = name => ({
  name,
  setup(build) {
    build.onLoad({ filter: /late\.js$/ }, () => ({ contents: `export default '${name}'`, warnings: [{ text: name }] }))
    build.onResolve({ filter: /^dep$/ }, () => ({ external: true }))
  },
})
const rollupBystander = name => ({
  name,
  transform(code, id) {
    if (!id.endsWith('late.js')) return null
    this.warn(name)
    return { code: code.replace('late', name), map: null }
  },
})
const webpackBystander = name => ({
  apply: compiler => new compiler.webpack.BannerPlugin({ banner: name }).apply(compiler),
})

const webpackLike = {
  options: someOf({
    mode: one('development', 'production'),
    target: one('web', 'node'),
    optimization: one({ concatenateModules: true, usedExports: true }),
  }),
  bystander: webpackBystander,
}

/** For each host: options to vary, another plugin, and the setting under which it reads `paths` by itself. */
const HOSTS = {
  esbuild: {
    options: someOf({
      platform: one('browser', 'node', 'neutral'),
      format: one('esm', 'iife'),
      minify: one(true),
      packages: one('external'),
      target: one('es2017'),
      sourcesContent: one(false),
      preserveSymlinks: one(true),
      resolveExtensions: one(['.mjs', '.js']),
      loader: one({ '.js': 'jsx' }, { '.json': 'text' }),
      mainFields: one(['main']),
    }),
    bystander: esbuildBystander,
    readsPaths: () => ({}),
  },
  rollup: {
    options: someOf({ treeshake: one(false, 'smallest'), preserveSymlinks: one(true) }),
    bystander: rollupBystander,
  },
  rolldown: {
    options: someOf({ platform: one('browser', 'node'), treeshake: one(false) }),
    bystander: rollupBystander,
    readsPaths: () => ({ tsconfig: true }),
  },
  vite: {
    options: someOf({ mode: one('development'), build: one({ minify: true }, { target: 'es2017' }) }),
    bystander: rollupBystander,
    readsPaths: () => ({ resolve: { tsconfigPaths: true } }),
  },
  webpack: { ...webpackLike, readsPaths: project => ({ resolve: { tsconfig: project.path('tsconfig.json') } }) },
  rspack: { ...webpackLike, readsPaths: project => ({ resolve: { tsConfig: project.path('tsconfig.json') } }) },
}

describe.for(BUNDLERS)('%s', host => {
  const { options, bystander, readsPaths } = HOSTS[host]
  const declarations = Object.keys(STARTS).filter(name => name !== 'paths' || readsPaths)
  const variation = fc.record({
    config: options,
    sourcemap: fc.boolean(),
    type: one('module', undefined),
    mishap: one('none', 'none', 'none', ...Object.keys(MISHAPS)),
    places: fc.subarray(['before', 'after']),
  })

  test.for(declarations)('%s', { timeout: TIMEOUT }, async declaration => {
    let built = 0
    const property = fc.asyncProperty(variation, async ({ config, sourcemap, type, mishap, places }) => {
      const project = createProject(filesOf(STARTS[declaration], mishap, type))
      const outcomeWith = plugin =>
        outcomeOf(host, project, {
          plugin,
          sourcemap,
          commonjs: true,
          config: { ...config, ...(declaration === 'paths' && readsPaths(project)) },
          ...Object.fromEntries(places.map(place => [place, [bystander(place)]])),
        })
      const without = await outcomeWith(false)
      if (!without.error) built++
      expect(await outcomeWith(true)).toEqual(without)
      project.dispose()
    })
    await fc.assert(property, { ...runs(host === 'esbuild' ? 40 : 10), endOnFailure: true })
    expect(built).toBeGreaterThan(0)
  })

  test('a question mark in the path of the project', async () => {
    const files = start => ({
      'jsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
      'src/word.js': `export default 'the word'`,
      'src/word.test.js': '',
      'src/main.js': `export { default } from '${start}word'`,
      'entry.js': `export { default } from './src/main.js'`,
    })
    const project = createProject(files('./'), { folder: 'what next?' })
    // In an absolute entry, these two would take the mark for the start of a query.
    const config = host === 'webpack' || host === 'rspack' ? { entry: './entry.js' } : {}
    const relative = await outcomeOf(host, project, { config, plugin: false })
    if (host === 'esbuild' || host === 'rspack') expect(relative.output['bundle.cjs']).toContain('the word')
    for (const start of ['@/', '~/']) {
      project.write(files(start))
      const { error, output } = await outcomeOf(host, project, {
        config,
        options: { alias: { '~': project.path('src') } },
      })
      // Some hosts cannot build there at all.
      expect([Boolean(error), output['bundle.cjs']?.includes('the word')]).toEqual([
        Boolean(relative.error),
        relative.output['bundle.cjs']?.includes('the word'),
      ])
    }
  })
})

describe('a source that nests too deeply for our parser', () => {
  const branches = Array.from({ length: 15_000 }, (_, index) => `if (code === ${index}) return 'n${index}'\nelse `)
  const table = last => `export default code => {\n${branches.join('')}return ${last}\n}`

  test('esbuild builds it, with its alias', async () => {
    const project = createProject({ 'src/word.js': `module.exports = 'word'`, 'entry.js': table(`require('~/word')`) })
    const { error, output, warnings } = await outcomeOf('esbuild', project, { options: { alias: { '~': './src' } } })
    expect([error, warnings]).toEqual([undefined, [expect.stringMatching(/entry\.js: .* nests deeper than/)]])
    expect(output['bundle.cjs']).toContain('src/word.js')
  })

  test.for([
    ['without', {}],
    ['with', { 'site/.babelrc': {} }],
  ])('esbuild builds it outside the root, %s a Babel config', async ([, files]) => {
    const project = createProject(
      { ...files, 'shared/table.js': table(`'</b>'`), 'site/entry.js': `export { default } from '../shared/table.js'` },
      { root: 'site', install: ['@babel/core'] },
    )
    const { output, error } = await outcomeOf('esbuild', project)
    expect([error, output]).toEqual([undefined, (await outcomeOf('esbuild', project, { plugin: false })).output])
  })
})
