import { describe, expect, test } from 'vitest'
import { build, BUNDLERS, HOSTS } from '../support/bundlers.js'
import { createProject, marker, markers, npmPackage, tsconfig } from '../support/project.js'

const config = { 'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }) }
const isWebpack = host => host === 'webpack' || host === 'rspack'

/** The same entry with the alias and the plugin, and with `./src/` and without. */
async function bothSpellings(host, files, entry, settings) {
  const project = createProject({ ...config, ...files, 'entry.js': entry }, settings)
  const aliased = await build(host, project, settings)
  const value = await aliased.value
  project.write({ 'entry.js': entry.replaceAll('@/', './src/') })
  return { value, aliased, relative: await build(host, project, { ...settings, plugin: false }) }
}

describe.each(HOSTS)('%s', host => {
  test('import, export from, import() and JSON', async () => {
    const project = createProject({
      ...config,
      ...markers('src/a.ts', 'src/b.ts', 'src/c.ts'),
      'src/data.json': { file: 'src/data.json' },
      'src/all.ts': `export { default as b } from '@/b'`,
      'entry.js': `import a from '@/a'; import { b } from '@/all'; import data from '@/data.json'; import bare from '@/data'
        export default import('@/c').then(c => [a, b, c.default, data, bare].map(module => module.file))`,
    })
    expect(await (await build(host, project)).value).toEqual([
      'src/a.ts',
      'src/b.ts',
      'src/c.ts',
      'src/data.json',
      'src/data.json',
    ])
  })

  test('a project folder may hold odd characters', async () => {
    // Vite cannot serve a folder with `#` in its path, with or without aliases.
    const folder = `my app [1] $& 100% пример${host.startsWith('vite') ? '' : ' #2'}`
    const project = createProject(
      {
        ...config,
        ...markers('src/a.ts'),
        'src/all.ts': `export { default } from '@/a'`,
        'entry.js': `export { default } from '@/all'`,
      },
      { folder },
    )
    expect((await build(host, project, isWebpack(host) ? { config: { entry: './entry.js' } } : {})).value).toEqual({
      file: 'src/a.ts',
    })
  })

  test('a regular expression in the alias option, and options in code over those in package.json', async () => {
    const project = createProject({
      'package.json': { name: 'app', 'unplugin-aliases': { alias: { 'icon-home': './wrong.js' }, selfName: true } },
      ...markers('icons/home.js', 'wrong.js', 'lib/sum.js'),
      'entry.js': `import a from 'icon-home'; import b from 'app/lib/sum'; export default [a.file, b.file]`,
    })
    const options = { alias: [{ find: /^icon-(\w+)$/g, replacement: './icons/$1' }] }
    expect((await build(host, project, { options })).value).toEqual(['icons/home.js', 'lib/sum.js'])
  })

  test("the host's own conditions choose among imports", async () => {
    const project = createProject({
      'package.json': {
        name: 'app',
        imports: { '#env': { unknown: './no.js', custom: './yes.js', default: './no.js' } },
      },
      ...markers('yes.ts', 'no.js'),
      'entry.js': `export { default } from '#env'`,
    })
    const settings = {
      vite: { config: { resolve: { conditions: ['custom'] } } },
      'vite-dev': { config: { ssr: { resolve: { conditions: ['custom'] } } } },
      rollup: { nodeResolve: { exportConditions: ['custom'] } },
      esbuild: { config: { conditions: ['custom'] } },
    }[host] ?? { config: { resolve: { conditionNames: ['custom', 'import'] } } }
    expect((await build(host, project, settings)).value).toEqual({ file: 'yes.ts' })
  })

  test.skipIf(host === 'rollup')("the host's own alias comes first", async () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths: { api: ['./real.js'] } }),
      ...markers('real.js', 'mock.js'),
      'entry.js': `export { default } from 'api'`,
    })
    const alias = { api: project.path('mock.js') }
    expect(
      (await build(host, project, { config: host === 'esbuild' ? { alias } : { resolve: { alias } } })).value,
    ).toEqual({ file: 'mock.js' })
  })

  test.skipIf(host === 'rollup')('a list of extensions that the user gave the host counts', async () => {
    const project = createProject({
      ...config,
      ...markers('src/a.web.js', 'src/a.ts', 'src/b.ts'),
      'entry.js': `import a from '@/a'; import b from '@/b'; export default [a.file, b.file]`,
    })
    const extensions = ['.web.js', '.js']
    expect(
      (
        await build(host, project, {
          config: host === 'esbuild' ? { resolveExtensions: extensions } : { resolve: { extensions } },
        })
      ).value,
    ).toEqual(['src/a.web.js', 'src/b.ts'])
  })

  test('preserved symlinks give the module that a relative import gives', async () => {
    const project = createProject(
      {
        ...config,
        ...markers('common/state.ts', 'kit/src/own.ts'),
        'kit/package.json': { name: 'kit', main: 'index.ts' },
        'kit/tsconfig.json': config['tsconfig.json'],
        'kit/index.ts': `import a from '@/own'; import b from './src/own.ts'; export default a === b`,
        'entry.js': `import a from '@/shared/state'; import b from './src/shared/state.ts'; import c from './common/state.ts'; import kit from 'kit'; export default [a === b, a === c, kit]`,
      },
      { links: { 'src/shared': 'common', 'node_modules/kit': 'kit' } },
    )
    const setting = host.startsWith('vite')
      ? { resolve: { preserveSymlinks: true } }
      : host === 'rollup' || host === 'esbuild'
        ? { preserveSymlinks: true }
        : { resolve: { symlinks: false } }
    expect((await build(host, project, { config: setting })).value).toEqual([true, false, true])
  })
})

describe.each(BUNDLERS)('%s', host => {
  test('require and import each get their own condition', async () => {
    const project = createProject({
      'package.json': { name: 'app', imports: { '#x': { require: './cjs/x', import: './esm/x' } } },
      ...config,
      ...markers('esm/x.js'),
      'cjs/x.js': `exports.file = 'cjs/x.js'`,
      'src/a.js': `exports.file = 'src/a.js'`,
      'old.js': `exports.files = [require('#x').file, require('@/a').file]`,
      'entry.js': `import x from '#x'; import old from './old.js'; export default [x.file, ...old.files]`,
    })
    const settings = {
      commonjs: true,
      config: host === 'vite' ? { build: { commonjsOptions: { include: [/./] } } } : {},
    }
    expect((await build(host, project, settings)).value).toEqual(['esm/x.js', 'cjs/x.js', 'src/a.js'])
  })

  test('sideEffects: false drops the same code as by relative path', async () => {
    const { value, aliased, relative } = await bothSpellings(
      host,
      {
        'src/ui/package.json': { sideEffects: false },
        'src/ui/index.js': `export { used } from './used.js'; export { unused } from './unused.js'`,
        'src/ui/used.js': `export const used = 'kept'`,
        'src/ui/unused.js': `globalThis.dropMe = 1; export const unused = 2`,
        'src/ui/effect.js': `globalThis.dropMeToo = 1`,
        'src/effect.js': `globalThis.keepMe = 1`,
      },
      `import { used } from '@/ui/index.js'; import '@/ui/effect.js'; import '@/effect.js'; export default used`,
      { config: isWebpack(host) ? { mode: 'production', optimization: { minimize: false } } : {} },
    )
    expect(value).toBe('kept')
    expect(aliased.code).not.toContain('dropMe')
    expect(aliased.code).toContain('keepMe')
    // webpack prints each request in a comment or a name.
    if (!isWebpack(host)) expect(aliased.code).toBe(relative.code)
    expect(relative.code).not.toContain('dropMe')
  })

  test('the browser field applies to an aliased file', async () => {
    const settings = { nodeResolve: { browser: true }, config: host === 'rolldown' ? { platform: 'browser' } : {} }
    const { value, relative } = await bothSpellings(
      host,
      {
        'package.json': { name: 'app', browser: { './src/io.js': './src/io.web.js' } },
        ...markers('src/io.js', 'src/io.web.js'),
      },
      `export { default } from '@/io.js'`,
      settings,
    )
    expect(value).toEqual({ file: 'src/io.web.js' })
    expect(relative.value).toEqual(value)
  })

  test.for([undefined, { alias: { '@': './src' }, tsconfig: false }])(
    'an aliased file keeps its module type, with options %j',
    async options => {
      const files = {
        'src/package.json': { type: 'module' },
        'src/use.js': `import old from './old.cjs'; export default typeof old`,
        'src/old.cjs': `exports.__esModule = true; exports.default = 'text'`,
        ...(options && { 'tsconfig.json': {} }),
      }
      const { value, relative } = await bothSpellings(host, files, `export { default } from '@/use.js'`, {
        options,
        commonjs: true,
        config: host === 'vite' ? { build: { commonjsOptions: { include: [/./] } } } : {},
      })
      expect(value).toBe(relative.value)
    },
  )

  test('what the user marked external is left alone', async () => {
    const project = createProject({
      ...config,
      ...markers('src/env.ts', 'src/a.ts'),
      'entry.js': `import { external } from '@/env'; import a from '@/a'; export default [external, a.file]`,
    })
    expect((await build(host, project, { external: ['@/env'] })).value).toEqual(['@/env', 'src/a.ts'])
  })

  test('a URL in an import map stays external', async () => {
    const project = createProject({ 'entry.js': `import { h } from 'view'; export default h` })
    const { code } = await build(host, project, {
      options: { importMap: { imports: { view: 'https://cdn.example/view.js' } } },
      config: isWebpack(host) ? { output: { environment: { dynamicImport: true } } } : {},
    })
    expect(code).toMatch(/(?:require|import)\(["']https:\/\/cdn.example\/view.js["']\)/)
  })

  test('a query is put back', async () => {
    const echo = { name: 'echo', load: id => (id.endsWith('?echo') ? marker(id.split('/').at(-1)) : null) }
    const settings =
      {
        vite: { after: [{ ...echo, enforce: 'pre' }] },
        esbuild: {
          after: [
            {
              name: 'echo',
              setup: ({ onLoad }) =>
                onLoad({ filter: /note\.js$/ }, ({ suffix }) => ({ contents: marker(`note.js${suffix}`) })),
            },
          ],
        },
      }[host] ?? (isWebpack(host) ? { rules: [{ resourceQuery: /echo/, type: 'asset/source' }] } : { after: [echo] })
    const { value, relative } = await bothSpellings(
      host,
      markers('src/note.js'),
      `export { default } from '@/note.js?echo'`,
      settings,
    )
    expect(value).toEqual(isWebpack(host) ? marker('src/note.js') : { file: 'note.js?echo' })
    expect(relative.value).toEqual(value)
  })

  test.skipIf(host === 'rollup')('an asset', async () => {
    const settings = {
      rules: [{ test: /\.svg$/, type: 'asset/inline' }],
      config: { esbuild: { loader: { '.svg': 'dataurl' } }, rolldown: { moduleTypes: { '.svg': 'dataurl' } } }[host],
    }
    const { value, relative } = await bothSpellings(
      host,
      { 'src/logo.svg': '<svg id="logo"/>' },
      `export { default } from '@/logo.svg'`,
      settings,
    )
    expect(value).toMatch(/^data:image\/svg/)
    expect(value).toBe(relative.value)
  })
})

describe.each(['vite', 'vite-dev', 'rollup', 'rolldown'])('%s', host => {
  test('a virtual module may share its name with a key that exists for its types', async () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths: { '$app/*': ['./types/*'], '@/*': ['./src/*'] } }),
      'types/env.d.ts': '',
      ...markers('src/a.ts'),
      'entry.js': `export { default } from '$app/env'`,
    })
    const virtual = {
      name: 'virtual',
      resolveId: id => (id === '$app/env' ? '\0env' : null),
      load: id => (id === '\0env' ? `export { default } from '@/a'` : null),
    }
    expect((await build(host, project, { after: [virtual] })).value).toEqual({ file: 'src/a.ts' })
  })
})

describe.each(['webpack', 'rspack'])('%s', host => {
  test('extensionAlias does not swap a file that a target names in full', async () => {
    const project = createProject({
      'tsconfig.json': tsconfig({ paths: { old: ['./old.js'] } }),
      ...markers('old.js', 'old.ts'),
      'entry.js': `export { default } from 'old'`,
    })
    expect(
      (await build(host, project, { config: { resolve: { extensionAlias: { '.js': ['.ts', '.js'] } } } })).value,
    ).toEqual({ file: 'old.js' })
  })

  test('inline loaders, an aliased entry, and a require that may fail', async () => {
    const project = createProject({
      ...config,
      'upper.cjs': 'module.exports = text => `export default ${JSON.stringify(text.toUpperCase())}`',
      'src/note.txt': 'hello',
      'src/main.js': `import note from '!!../upper.cjs!@/note.txt'; let extra = 'none'; try { extra = require('@/extra') } catch {} export default [note, extra]`,
    })
    const { value, warnings } = await build(host, project, { config: { entry: '@/main' } })
    expect(value).toEqual(['HELLO', 'none'])
    expect(warnings.join()).toContain('Cannot resolve "@/extra" from src/main.js')
  })
})

test('webpack: its own alias may point at one of ours, and at the file that ours reaches', async () => {
  const project = createProject({
    ...config,
    ...markers('src/a.ts', 'src/b.ts', 'src/b.mock.ts'),
    'entry.js': `import a from 'first'; import b from '@/b'; export default [a.file, b.file]`,
  })
  const alias = { first: '@/a', [project.path('src/b.ts')]: project.path('src/b.mock.ts') }
  expect((await build('webpack', project, { config: { resolve: { alias } } })).value).toEqual([
    'src/a.ts',
    'src/b.mock.ts',
  ])
})

describe('esbuild', () => {
  test('packages: external bundles aliased files and no packages', async () => {
    const project = createProject({
      ...config,
      ...markers('src/a.ts', 'lib/b.js'),
      ...npmPackage('dep'),
      ...npmPackage('small'),
      'entry.js': `import a from '@/a'; import b from 'lib/b'; import { external } from 'dep'; import * as big from 'big'; export default [a.file, b.file, external, big.external]`,
    })
    const settings = { options: { alias: { lib: './lib', big: 'small' } }, config: { packages: 'external' } }
    expect((await build('esbuild', project, settings)).value).toEqual(['src/a.ts', 'lib/b.js', 'dep', 'small'])
    project.write({ 'entry.js': `import '@/typo'` })
    await expect(build('esbuild', project, settings)).rejects.toThrow('Cannot resolve "@/typo"')
  })

  test('a plugin listed earlier keeps its say', async () => {
    const project = createProject({
      ...markers('src/api.ts', 'mock.js'),
      'entry.js': `export { default } from '~/api'`,
    })
    const mock = {
      name: 'mock',
      setup: ({ onResolve }) => onResolve({ filter: /^~\/api$/ }, () => ({ path: project.path('mock.js') })),
    }
    expect((await build('esbuild', project, { options: { alias: { '~': './src' } }, before: [mock] })).value).toEqual({
      file: 'mock.js',
    })
  })
})
