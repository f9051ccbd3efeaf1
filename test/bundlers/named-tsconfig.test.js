// A tsconfig that is named to the host decides the aliases, as our `tsconfig` option would.
import { describe, expect, test } from 'vitest'
import { build } from '../support/bundlers.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'

const to = folder => tsconfig({ paths: { '@/*': [`./${folder}/*`] } })
const site = files =>
  createProject(
    {
      'app/tsconfig.json': to('mock'),
      'app/tsconfig.build.json': to('live'),
      'app/tsconfig.other.json': to('other'),
      'app/entry.js': `import api from '@/api'; import kit from '../kit/index.js'; export default [api.file, kit.file]`,
      'kit/package.json': {},
      'kit/tsconfig.json': to('src'),
      'kit/index.js': `export { default } from '@/api'`,
      ...markers('app/mock/api.js', 'app/live/api.js', 'app/other/api.js', 'kit/src/api.js'),
      ...files,
    },
    { root: 'app' },
  )

const BUILD = 'tsconfig.build.json'
const SETTINGS = [
  ['esbuild', 'tsconfig', () => ({ tsconfig: BUILD })],
  ['esbuild', 'tsconfigRaw', () => ({ tsconfigRaw: to('live') })],
  ['esbuild', 'tsconfigRaw as text', () => ({ tsconfigRaw: `// Release\n{ "extends": "./${BUILD}" }` })],
  ['webpack', 'a path', file => ({ resolve: { tsconfig: file } })],
  ['webpack', 'an object', file => ({ resolve: { tsconfig: { configFile: file } } })],
  ['rspack', 'a path', () => ({ resolve: { tsConfig: BUILD } })],
  ['rspack', 'an object', file => ({ resolve: { tsConfig: { configFile: file, references: 'auto' } } })],
  ['rolldown', 'tsconfig', () => ({ tsconfig: BUILD })],
  ['vite', 'tsconfig', () => ({ tsconfig: BUILD })],
  ['vite-dev', 'tsconfig', () => ({ tsconfig: BUILD })],
]

describe.for(SETTINGS)('%s, %s', ([host, , configFor]) => {
  const buildWith = (project, options) =>
    build(host, project, { config: configFor(project.path(`app/${BUILD}`)), options })

  test('it decides for the app, and a package outside the root keeps its own', async () => {
    expect((await buildWith(site())).value).toEqual(['app/live/api.js', 'kit/src/api.js'])
  })

  test('our option comes first', async () => {
    const { value } = await buildWith(site(), { tsconfig: 'tsconfig.other.json' })
    expect(value).toEqual(['app/other/api.js', 'kit/src/api.js'])
  })

  test("a package's miss is not answered with the app's file", async () => {
    const project = site()
    project.remove('kit/src/api.js')
    await expect(buildWith(project)).rejects.toThrow('Cannot resolve "@/api" from ../kit/index.js')
  })
})

test('Rspack: a list of references replaces those of the config', async () => {
  const project = site({
    'app/entry.js': `export { default } from './admin/index.js'`,
    'app/admin/index.js': `export { default } from '@/api'`,
    'app/admin/tsconfig.json': to('src'),
    ...markers('app/admin/src/api.js'),
  })
  const config = { resolve: { tsConfig: { configFile: project.path(`app/${BUILD}`), references: ['./admin'] } } }
  const { value } = await build('rspack', project, { config, plugin: false })
  expect(value).toEqual({ file: 'app/admin/src/api.js' })
  expect((await build('rspack', project, { config })).value).toEqual(value)
})

test('esbuild: a raw config without aliases leaves those of the files, but a package keeps its name', async () => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], dep: ['./src/a.js'] } }),
    'entry.js': `import a from '@/a'; import dep from 'dep'; export default [a.file, dep.file]`,
    ...markers('src/a.js'),
    ...npmPackage('dep'),
  })
  const config = { tsconfigRaw: { compilerOptions: { experimentalDecorators: true } } }
  expect((await build('esbuild', project, { config })).value).toEqual(['src/a.js', 'node_modules/dep/index.js'])
})
