// Real compilers build one server in many layouts. It must run where it was built, after `rewrite`, and from a folder
// that holds only the output and the configs.
import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { packageFolder } from '../support/project.js'
import { node, nodeOutput } from '../support/tools.js'
import { projectWith, toolFolder } from './support.js'

const HOOK = ['--import', 'unplugin-aliases/register']
const CLI = path.join(packageFolder('unplugin-aliases'), 'dist/cli.mjs')
const AT = { paths: { '@/*': ['./src/*'] } }

/** Names repeat on purpose, so that a wrong layout finds a file too. `prefix` stands for the folder of the sources. */
const sources = (prefix, folder = 'src') => ({
  [`${folder}/main.ts`]: `import { word as price } from '${prefix}shop/price.js'
    import { word as top } from '${prefix}price.js'
    import { store } from '${prefix}shop/index.js'
    import { store as again } from './shop/index.js'
    import { word as redis } from 'redis'
    declare const console: { log: (text: string) => void }
    console.log(JSON.stringify([price, top, store === again, store.price, redis]))`,
  [`${folder}/price.ts`]: `export const word: string = 'top'`,
  [`${folder}/index.ts`]: 'export const store = {}',
  [`${folder}/shop/price.ts`]: `export const word: string = 'shop'`,
  [`${folder}/shop/index.ts`]: `import { word } from '${prefix}price.js'\nexport const store = { price: word }`,
  [`${folder}/redis/index.ts`]: `export const word = 'own folder'`,
})
const EXPECTED = ['shop', 'top', true, 'top', 'package']

const TESTS = { 'test/price.ts': 'export {}', 'test/main.ts': 'export {}' }

/** `build` is what tsconfig.build.json adds, where there is one. */
const LAYOUTS = {
  'only src': { options: AT, files: sources('@/') },
  'tests that are not compiled': {
    options: AT,
    lists: { include: ['src', 'test'] },
    build: { include: ['src'] },
    files: { ...sources('@/'), ...TESTS },
  },
  'NestJS, with baseUrl': {
    options: { baseUrl: './' },
    build: { exclude: ['node_modules', 'test', 'dist'] },
    files: { ...sources('src/'), ...TESTS },
  },
  'a script beside src': { options: AT, files: { ...sources('@/'), 'price.ts': `export const word = 'beside'` } },
  'outDir only in the build config': {
    options: { ...AT, outDir: undefined, noEmit: true },
    build: { compilerOptions: { outDir: 'dist', noEmit: false }, include: ['src'] },
    files: sources('@/'),
  },
  'rootDir is src': { options: { ...AT, rootDir: 'src' }, files: sources('@/') },
  'rootDir is the project': { options: { ...AT, rootDir: '.' }, files: sources('@/') },
  'one key for each folder': {
    options: { paths: { '~/shop/*': ['./backend/shop/*'], '~/price.js': ['./backend/price.ts'] } },
    files: sources('~/', 'backend'),
    folder: 'backend',
  },
  'a package beside the app': {
    options: { paths: { ...AT.paths, '@shared/*': ['../shared/*'] } },
    files: {
      ...sources('@/'),
      'src/price.ts': `export { word } from '@shared/price.js'`,
      '../shared/price.ts': `export const word: string = 'top'`,
    },
    compilers: ['tsc 5'],
  },
}

const tsc = (name, config, ...flags) => [path.join(toolFolder(name), 'bin/tsc'), '-p', config, ...flags]
const swc = (folder, ...flags) => [path.join(toolFolder('@swc/cli'), 'bin/swc.js'), folder, '-d', 'dist', ...flags]

/** Node's arguments for a build. */
const COMPILERS = {
  'tsc 5': ({ config }) => tsc('typescript', config),
  // TypeScript 6 starts at the config's folder, but where 5 would not have, it wants to be told so.
  'tsc 6': ({ config, rootDir = '.' }) => tsc('ts6', config, '--ignoreDeprecations', '6.0', '--rootDir', rootDir),
  swc: ({ folder }) => swc(folder),
  'swc --strip-leading-paths': ({ folder }) => swc(folder, '--strip-leading-paths'),
  babel: ({ folder }) => [path.join(toolFolder('@babel/cli'), 'bin/babel.js'), folder, '-d', 'dist', '-x', '.ts'],
}

function writeServer({ options, lists, build, files }, type) {
  const isEsm = type === 'module'
  const module = isEsm ? { module: 'esnext', moduleResolution: 'bundler' } : { module: 'commonjs' }
  const all = {
    'package.json': { name: 'api', type, dependencies: { redis: '1' } },
    'tsconfig.json': {
      compilerOptions: { ...module, lib: ['es5'], types: [], noCheck: true, outDir: 'dist', ...options },
      ...lists,
    },
    ...(build && { 'tsconfig.build.json': { extends: './tsconfig.json', ...build } }),
    '.swcrc': { module: { type: isEsm ? 'es6' : 'commonjs' }, jsc: { parser: { syntax: 'typescript' } } },
    'babel.config.json': {
      presets: [
        [toolFolder('@babel/preset-env'), { targets: { node: '20' }, modules: isEsm ? false : 'commonjs' }],
        toolFolder('@babel/preset-typescript'),
      ],
    },
    'node_modules/redis/index.js': `exports.word = 'package'`,
    ...files,
  }
  const inApi = Object.entries(all).map(([name, text]) => [path.posix.join('api', name), text])
  return projectWith(Object.fromEntries(inApi), {}, { root: 'api' })
}

/** Copies what an image would hold, under another name. */
function deploy(project) {
  for (const name of ['dist', 'node_modules', 'package.json', 'tsconfig.json', 'tsconfig.build.json']) {
    const from = path.join(project.root, name)
    if (fs.existsSync(from)) fs.cpSync(from, project.path(`image/app/${name}`), { recursive: true })
  }
  return project.path('image/app')
}

/** Every compiler and module kind with `LONG=1`. Otherwise they take turns, two to a layout. */
function runsOf({ compilers = Object.keys(COMPILERS) }, layoutIndex) {
  const types = ['commonjs', 'module']
  if (process.env.LONG) return compilers.flatMap(compiler => types.map(type => [compiler, type]))
  return types.map((type, index) => [compilers[(layoutIndex + 3 * index) % compilers.length], type])
}

describe.for(Object.keys(LAYOUTS))('%s', name => {
  const layout = LAYOUTS[name]

  test.for(runsOf(layout, Object.keys(LAYOUTS).indexOf(name)))('%s, as %s', async ([compiler, type]) => {
    const project = writeServer(layout, type)
    const config = layout.build ? 'tsconfig.build.json' : 'tsconfig.json'
    const build = { config, folder: layout.folder ?? 'src', rootDir: layout.options.rootDir }
    const built = await node(project.root, COMPILERS[compiler](build))
    expect(built).toMatchObject({ code: 0 })
    const output = fs.readdirSync(path.join(project.root, 'dist'), { recursive: true })
    const main = `dist/${output.find(file => path.basename(file) === 'main.js')}`

    expect(await nodeOutput(project.root, [...HOOK, main]), 'where it was built').toEqual(EXPECTED)
    expect(await nodeOutput(deploy(project), [...HOOK, main]), 'deployed').toEqual(EXPECTED)

    const flags = 'outDir' in layout.options ? ['-p', config] : []
    expect(await node(project.root, [CLI, 'rewrite', ...flags])).toMatchObject({ code: 0, stderr: '' })
    expect(await nodeOutput(project.root, [main]), 'rewritten').toEqual(EXPECTED)
  })
})
