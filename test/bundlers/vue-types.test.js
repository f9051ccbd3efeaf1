import vue from '@vitejs/plugin-vue'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { build, jobFor, require, startVite } from '../support/bundlers.js'
import { createProject, tsconfig } from '../support/project.js'

const component = (imports, macros = 'defineProps<Props>(); defineEmits<Events>()') =>
  `<script setup lang="ts">\n${imports}\n${macros}\n</script>\n<template><p /></template>`

const SHAPES = `export interface Props { size: number }\nexport interface Events { (name: 'worn'): void }`
const ENTRY = `import Shoe from './src/Shoe.vue'
export default [...Object.entries(Shoe.props).map(([name, { type }]) => name + ' ' + type?.name), ...(Shoe.emits ?? [])]`

/** Each with `START` as the start of its alias. The tsconfig of the last would give Vue another file. */
const DECLARATIONS = {
  jsconfig: ['@/', { 'jsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }) }],
  imports: ['#', { 'package.json': { imports: { '#*': './src/*.ts' } } }],
  'the alias option': [
    '@/',
    {
      'package.json': { 'unplugin-aliases': { alias: { '@': './src' } } },
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./other/*'] } }),
      'other/shapes.ts': SHAPES.replace('size', 'wrong'),
    },
  ],
}

const stripTypes = {
  name: 'strip-types',
  transform: (code, id) =>
    /\.(?:ts|vue)$/.test(id) ? require('esbuild').transformSync(code, { loader: 'ts' }).code : null,
}

function settingsFor(host) {
  if (host === 'vite-dev') return { after: [vue()], config: { ssr: {} } }
  if (host === 'vite') return { after: [vue()] }
  if (host === 'rollup' || host === 'rolldown') return { after: [vue(), stripTypes] }
  const presets = [[require.resolve('@babel/preset-typescript'), { allExtensions: true }]]
  const rules = [
    { test: /\.vue$/, loader: require.resolve('vue-loader') },
    { test: /\.ts$/, loader: require.resolve('babel-loader'), options: { presets } },
  ]
  return { rules, after: [new (require('vue-loader').VueLoaderPlugin)()] }
}

/** The props and events of `src/Shoe.vue`. */
async function declared(host, files) {
  // A production build leaves the types of props out.
  vi.stubEnv('NODE_ENV', 'development')
  onTestFinished(vi.unstubAllEnvs)
  const project = createProject({ 'entry.js': ENTRY, ...files }, { install: ['vue', 'typescript'] })
  const result = await build(host, project, { external: ['vue'], ...settingsFor(host) })
  if (host === 'vite-dev') return result.value
  const module = { exports: {} }
  new Function('module', 'exports', 'require', result.code)(module, module.exports, require)
  return module.exports.default
}

describe.each(['vite', 'vite-dev', 'rollup', 'rolldown', 'webpack', 'rspack'])('%s', host => {
  test.for(Object.keys(DECLARATIONS))('the types of macros come through %s', async name => {
    const [start, files] = DECLARATIONS[name]
    const page = component(`import type { Props } from '${start}shapes'\nimport { type Events } from '${start}shapes'`)
    expect(await declared(host, { ...files, 'src/Shoe.vue': page, 'src/shapes.ts': SHAPES })).toEqual([
      'size Number',
      'worn',
    ])
  })
})

const NESTED = {
  ...DECLARATIONS.jsconfig[1],
  'src/Shoe.vue': component(`import type { Props } from '@/shapes'`, 'defineProps<Props>()'),
  'src/shapes.ts': `import type { Base, Size } from '@/base'\nexport interface Props extends Base { size: Size }`,
  'src/base.d.ts': `export interface Base { name: string }\nexport type Size = number`,
}

test.for(['vite', 'rollup', 'rolldown'])(
  '%s: so do those that a type file imports, from a declaration file too',
  async host => {
    expect(await declared(host, NESTED)).toEqual(['size Number', 'name String'])
  },
)

test.for(['webpack', 'rspack'])(
  "%s: vue-loader reads a type file's imports by itself, and fails by name",
  async host => {
    await expect(declared(host, NESTED)).rejects.toThrow(/Failed to resolve[^]*src\/shapes\.ts/)
  },
)

test('a hot update of the template compiles, and keeps the component', async () => {
  const project = createProject(NESTED, { install: ['vue'] })
  const plugin = vue()
  const server = await startVite(jobFor(project, { after: [plugin] }))
  await server.transformRequest('/src/Shoe.vue')
  const file = project.path('src/Shoe.vue').replaceAll('\\', '/')
  project.write({ 'src/Shoe.vue': NESTED['src/Shoe.vue'].replace('<p />', '<b />') })
  const modules = [...server.moduleGraph.getModulesByFile(file)]
  await plugin.handleHotUpdate({ file, modules, server, read: () => project.read('src/Shoe.vue') })
  server.moduleGraph.onFileChange(file)
  expect((await server.transformRequest('/src/Shoe.vue')).code).toMatch(/"b"[^]*_rerender_only/)
})

test("a plugin of Vue's that no longer shows its compiler is reported", async () => {
  const { warnings } = await build('vite', createProject({ 'entry.js': 'export default 1' }), {
    after: [{ name: 'vite:vue' }],
  })
  expect(warnings.join()).toContain('api.options.compiler')
})

describe('vite', () => {
  test('an import that no type uses reaches the host as it is written', async () => {
    const project = createProject(
      {
        'jsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], legacy: ['./legacy.d.ts'] } }),
        'legacy.d.ts': 'export class Boot {}',
        'node_modules/legacy/index.js': `export class Boot { kind = 'real boot' }`,
        'src/config.js': `export default 'bundled config'`,
        'entry.js': `export { default } from './src/Shoe.vue'`,
        'src/Shoe.vue': component(
          `import config from '@/config'\nimport { Boot } from 'legacy'`,
          'defineProps<{ a: string }>(); const boot: Boot = new Boot(); console.log(boot, config)',
        ),
      },
      { install: ['vue'] },
    )
    const { code } = await build('vite', project, { external: ['vue', '@/config'], after: [vue()] })
    expect(code).toContain('real boot')
    expect(code).toContain('require("@/config")')
  })

  test('the types of macros come through a reference that includes a folder', async () => {
    const files = {
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': tsconfig({ paths: { '@/*': ['./src/*'] } }, { include: ['src'] }),
      'src/shapes.ts': SHAPES,
      'src/Shoe.vue': component(`import { type Props, Events } from '@/shapes'`),
    }
    expect(await declared('vite', files)).toEqual(['size Number', 'worn'])
  })
})
