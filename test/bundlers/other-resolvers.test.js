// Aliases beside a host's own aliases, and in the resolvers that it has beyond the one for imports.
import aliasPlugin from '@rollup/plugin-alias'
import { describe, expect, test } from 'vitest'
import { build, HOSTS, require } from '../support/bundlers.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'

const config = tsconfig({ paths: { '@/*': ['./src/*'] } })

describe.for(HOSTS)('%s', host => {
  const workspace = specifier =>
    createProject(
      {
        'app/tsconfig.json': config,
        'kit/tsconfig.json': config,
        'kit/package.json': { name: 'kit' },
        ...markers('app/src/owner.js', 'app/src/own.js', 'app/mocks/owner.js', 'kit/src/owner.js'),
        'kit/src/index.js': `export { default } from '${specifier}'`,
        'app/entry.js': `import app from '@/owner.js'; import kit from '../kit/src/index.js'; export default [app.file, kit.file]`,
      },
      { root: 'app' },
    )
  const withAlias = folder => {
    const alias = { '@': folder }
    if (host === 'rollup') return { before: [aliasPlugin({ entries: alias })] }
    // esbuild takes only a package's name for a key.
    return {
      config:
        host === 'esbuild'
          ? { alias: { '@/owner.js': `${folder}/owner.js`, '@/own.js': `${folder}/own.js` } }
          : { resolve: { alias } },
    }
  }

  test("a host alias that repeats the app's key yields to a package's own", async () => {
    const project = workspace('@/owner.js')
    expect((await build(host, project, withAlias(project.path('app/src')))).value).toEqual([
      'app/src/owner.js',
      'kit/src/owner.js',
    ])
  })

  test("and does not lend the app's file after the package's miss", async () => {
    const project = workspace('@/own.js')
    await expect(build(host, project, withAlias(project.path('app/src')))).rejects.toThrow('Cannot resolve "@/own.js"')
  })

  test('a host alias that says something else comes first everywhere', async () => {
    const project = workspace('@/owner.js')
    expect((await build(host, project, withAlias(project.path('app/mocks')))).value).toEqual([
      'app/mocks/owner.js',
      'app/mocks/owner.js',
    ])
  })

  test('under baseUrl, a JSON file does not hide the package of its name', async () => {
    const project = createProject({
      'jsconfig.json': tsconfig({ baseUrl: '.' }),
      'kit.json': { file: 'kit.json' },
      'data.json': { file: 'data.json' },
      ...npmPackage('kit'),
      'entry.js': `import kit from 'kit'; import data from 'data'; export default [kit.file, data.file]`,
    })
    expect((await build(host, project)).value).toEqual(['node_modules/kit/index.js', 'data.json'])
  })

  test('an import map is matched against the whole URL', async () => {
    const project = createProject({
      ...markers('api.js', 'mock.js', 'other.js'),
      'entry.js': `import a from './api.js?mock'; import b from './api.js'; export default [a.file, b.file]`,
    })
    const importMap = { imports: { './api.js?mock': './mock.js', './api.js': './other.js' } }
    expect((await build(host, project, { options: { importMap } })).value).toEqual(['mock.js', 'other.js'])
  })
})

describe.for(['webpack', 'rspack'])('%s', host => {
  const files = {
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '@org/state': ['./libs/state.js'] } }),
    ...markers('src/a.js', 'src/a.live.js', 'libs/state.js'),
  }

  function sharing(...names) {
    const { container } = host === 'webpack' ? require('webpack') : require('@rspack/core')
    const Federation = container.ModuleFederationPluginV1 ?? container.ModuleFederationPlugin
    const shared = Object.fromEntries(
      names.map(name => [name, { eager: true, requiredVersion: false, version: '1.0.0' }]),
    )
    return new Federation({ name: 'shell', shared })
  }

  test('Module Federation finds what it shares', async () => {
    const project = createProject({
      ...files,
      'entry.js': `import state from '@org/state'; import a from '@/a.js'; export default [state.file, a.file]`,
    })
    const { value } = await build(host, project, {
      after: [sharing('@org/state', '@/')],
      config: { target: 'node' },
    })
    expect(value).toEqual(['libs/state.js', 'src/a.js'])
  })

  test("Module Federation shares the file that the host's settings pick", async () => {
    const project = createProject({
      ...files,
      ...markers('src/store/index.js', 'src/store/main.js'),
      'entry.js': `export { default } from '@/store'`,
    })
    const settings = { after: [sharing('@/store')], config: { target: 'node', resolve: { mainFiles: ['main'] } } }
    expect((await build(host, project, settings)).value).toEqual({ file: 'src/store/main.js' })
  })

  test('Module Federation shares a.ts, not the a.js beside it', async () => {
    const project = createProject({ ...files, ...markers('src/a.ts'), 'entry.js': `export { default } from '@/a'` })
    const settings = { after: [sharing('@/a')], config: { target: 'node' }, hasDefaultExtensions: true }
    expect((await build(host, project, settings)).value).toEqual({ file: 'src/a.ts' })
  })

  test('the resolver of an externals function gives the file that the build takes', async () => {
    const project = createProject({ ...files, ...markers('src/a.ts'), 'entry.js': `export { default } from '@/a'` })
    const found = {}
    const external = async ({ context, request, getResolve }) => {
      found[request] = await getResolve()(context, request)
    }
    const { value } = await build(host, project, { config: { externals: [external] }, hasDefaultExtensions: true })
    expect([value.file, found['@/a']]).toEqual(['src/a.ts', project.path('src/a.ts')])
  })

  test("a target in node_modules that the host's main fields miss is the editor's file", async () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths: { light: ['./node_modules/kit'] } }),
      'node_modules/kit/package.json': { name: 'kit', main: './lib/kit.js' },
      ...markers('node_modules/kit/lib/kit.js'),
      'entry.js': `export { default } from 'light'`,
    })
    const { value } = await build(host, project, { config: { resolve: { mainFields: ['browser'] } } })
    expect(value).toEqual({ file: 'node_modules/kit/lib/kit.js' })
  })

  test('the resolver of an externals function knows the aliases', async () => {
    const project = createProject({ ...files, 'entry.js': `export { default } from '@/a'` })
    const external = async ({ context, request, getResolve }) =>
      (await getResolve()(context, request).catch(() => false)) ? undefined : `commonjs ${request}`
    expect((await build(host, project, { config: { externals: [external] } })).value).toEqual({ file: 'src/a.js' })
  })

  test("a rule's own alias comes first", async () => {
    const project = createProject({ ...files, 'entry.js': `export { default } from '@/a'` })
    const rules = [{ oneOf: [{ test: /entry\.js$/, resolve: { alias: { '@/a': project.path('src/a.live.js') } } }] }]
    expect((await build(host, project, { rules })).value).toEqual({ file: 'src/a.live.js' })
  })
})

test.for(['vite', 'vite-dev'])('%s: a plugin from applyToEnvironment is asked about the twin', async host => {
  const project = createProject({
    'tsconfig.json': config,
    ...markers('src/a.js', 'live.js'),
    'entry.js': `export { default } from '@/a'`,
  })
  const swap = { name: 'swap', resolveId: id => (id === './src/a' ? project.path('live.js') : null) }
  const after = [{ name: 'per-environment', enforce: 'pre', applyToEnvironment: () => swap }]
  expect((await build(host, project, { after })).value).toEqual({ file: 'live.js' })
})

test('an importer that is a declaration file reaches declaration files', async () => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./types/*'], named: ['./types/named.d.ts'] } }),
    ...markers('types/a.d.ts', 'types/b.d.ts', 'types/b.js', 'types/c/index.d.ts', 'types/named.d.ts'),
    'types/index.d.ts': `import a from '@/a'; import b from '@/b.js'; import c from '@/c'; import d from 'named'; export default [a.file, b.file, c.file, d.file]`,
  })
  const { value } = await build('rollup', project, { entry: 'types/index.d.ts' })
  expect(value).toEqual(['types/a.d.ts', 'types/b.d.ts', 'types/c/index.d.ts', 'types/named.d.ts'])
})

test('rspack: a virtual file is reached through an alias', async () => {
  const { VirtualModulesPlugin } = require('@rspack/core').experiments
  const project = createProject({ 'tsconfig.json': config, 'entry.js': `export { default } from '@/made'` })
  const after = [new VirtualModulesPlugin({ 'src/made.js': `export default 'virtual'` })]
  expect((await build('rspack', project, { after })).value).toBe('virtual')
})

test.for(['vite', 'rollup', 'rolldown'])('%s: a file that a plugin writes in buildStart is reached', async host => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./made/*', './src/*'] } }),
    ...markers('src/a.js'),
    'entry.js': `import a from '@/a'; import b from '@/b'; export default [a.file, b.file]`,
  })
  const after = [{ name: 'generate', buildStart: () => project.write(markers('made/a.js', 'made/b.js')) }]
  expect((await build(host, project, { after })).value).toEqual(['made/a.js', 'made/b.js'])
})
