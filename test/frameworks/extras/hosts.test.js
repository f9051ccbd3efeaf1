// Rsbuild, the hosts that get unplugin's plain `resolveId`, and the tools that take a plugin for enhanced-resolve.
import { describe, expect, test } from 'vitest'
import { npmPackage, packageFolder } from '../../support/project.js'
import { allOf, IMPORT_OWNERS, OWNERS, readAll, run, succeed, workspace } from '../support.js'

/** An app with each kind of alias. The options are in package.json. */
const app = files =>
  workspace({
    'app/package.json': {
      name: 'app',
      type: 'module',
      dependencies: { kit: '*' },
      imports: { '#where': { node: './src/node.js', default: './src/other.js' } },
      'unplugin-aliases': { alias: { texts: './texts', dep: 'real-dep' } },
    },
    'app/texts/word.ts': `export default 'word'`,
    'app/src/node.js': `export default 'in-node'`,
    'app/src/other.js': `export default 'elsewhere'`,
    ...npmPackage('real-dep', 'app/node_modules/real-dep'),
    'app/node_modules/real-dep/package.json': { name: 'real-dep', type: 'module', main: 'index.js' },
    // Farm does not follow the absolute link by which `kit` is installed.
    'app/src/main.ts': `${IMPORT_OWNERS.replace(`'kit'`, `'../../kit/src/index.ts'`)}import word from 'texts/word'
      import where from '#where'
      import dep from 'dep'
      console.log(owners, word, where, dep.file)`,
    ...files,
  })
const PRINTED = `${OWNERS} word in-node app/node_modules/real-dep/index.js`

const rsbuildConfig = (plugin, more = '') => `${plugin}
  export default { plugins: [plugin], source: { entry: { main: './src/main.ts' } }, output: { target: 'node' }, ${more} }`
const RSBUILD = `import aliases from 'unplugin-aliases/rsbuild'\nconst plugin = aliases()`
const MAIN = `import aliases from 'unplugin-aliases'`

const HOSTS = {
  Rsbuild: [{ 'app/rsbuild.config.js': rsbuildConfig(RSBUILD) }, 'rsbuild build'],
  "Rsbuild, by the main entry's function": [
    { 'app/rsbuild.config.js': rsbuildConfig(`${MAIN}\nconst plugin = aliases.rsbuild()`) },
    'rsbuild build',
  ],
  Bun: [
    {
      'app/build.js': `${MAIN}
        await Bun.build({ entrypoints: ['src/main.ts'], outdir: 'dist', target: 'node', plugins: [aliases.bun()] })`,
    },
    'bun --no-install build.js',
  ],
  Farm: [
    {
      'app/farm.config.js': `${MAIN}
        export default { plugins: [aliases.farm()], compilation: { input: { main: './src/main.ts' },
          output: { targetEnv: 'node' }, presetEnv: false, persistentCache: false, progress: false } }`,
    },
    'farm build',
  ],
  unloader: [
    { 'app/unloader.config.js': `${MAIN}\nexport default { plugins: [aliases.unloader()] }` },
    'node --import unloader/register src/main.ts',
  ],
}

describe.for(Object.keys(HOSTS))('%s', host => {
  const [files, command] = HOSTS[host]

  test('each package gets its own aliases', async () => {
    const project = app(files)
    const output = await succeed(project, command)
    expect(host === 'unloader' ? output : await succeed(project, 'node dist/main.js')).toContain(PRINTED)
  })

  test("a package's miss is not answered with the app's file", async () => {
    const project = app(files)
    project.remove('kit/src/owner.ts')
    const { code, output } = await run(project, command)
    // Farm escapes the quotes of our message.
    expect(output.replaceAll('\\"', '"')).toContain('Cannot resolve "@/owner" from ../kit/src/index.ts')
    expect(code).not.toBe(0)
  })
})

test("Rsbuild: stylesheets, an outside source with the app's Babel config, and a nested config", async () => {
  const project = workspace({
    'app/rsbuild.config.js': `${RSBUILD.replace('aliases()', "aliases({ alias: { look: './look' } })")}
      export default { plugins: [plugin], source: { entry: { main: './src/main.ts' } } }`,
    'app/.babelrc': { plugins: ['./mark.cjs'] },
    'app/mark.cjs': `module.exports = () => ({ visitor: { StringLiteral({ node }) {
      if (node.value === 'owner-is-kit') Object.assign(node, { value: 'owner-is-compiled', extra: undefined }) } } })`,
    'app/look/base.css': 'p { content: "owner-is-look" }',
    'app/src/style.css': `@import 'look/base.css';`,
    'app/src/admin/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'app/src/admin/index.ts': `import { owner } from '@/owner'; console.log(owner)`,
    'app/src/admin/owner.ts': `export const owner = 'owner-is-admin'`,
    'app/src/main.ts': `import './style.css'\nimport './admin'\n${IMPORT_OWNERS}console.log(owners)`,
  })
  project.link('app/node_modules/@babel/core', packageFolder('@babel/core'))
  await succeed(project, 'rsbuild build')
  const owners = allOf('owner-is-\\w+', readAll(project, 'app/dist', /\.(?:css|js)$/))
  expect(owners).toEqual(['admin', 'app', 'compiled', 'look'].map(name => `owner-is-${name}`))
})

describe('through enhanced-resolve', () => {
  const monorepo = () =>
    workspace({
      // dependency-cruiser does not find a package by `exports` alone.
      'kit/package.json': { name: 'kit', type: 'module', main: './src/index.ts' },
      'app/resolve.config.cjs': `const aliases = require('unplugin-aliases/enhanced-resolve')
        module.exports = { resolve: { extensions: ['.ts', '.js'], plugins: [aliases()] } }`,
      'app/.dependency-cruiser.cjs': `module.exports = { options: { webpackConfig: { fileName: 'resolve.config.cjs' } } }`,
      'app/src/main.ts': `${IMPORT_OWNERS}console.log(owners)`,
    })

  test('dependency-cruiser', async () => {
    const graph = await succeed(monorepo(), 'depcruise src/main.ts --output-type text')
    expect(graph).toContain('src/main.ts → src/owner.ts')
    expect(graph).toContain('../kit/src/index.ts → ../kit/src/owner.ts')
  })

  // madge resolves every bare name from its base folder, so it runs once for each package.
  test('madge', async () => {
    const project = monorepo()
    const graphOf = async folder =>
      JSON.parse(
        await succeed(
          project,
          `madge --json --extensions ts --basedir ${folder} --exclude ^[.][.]/ --webpack-config resolve.config.cjs ${folder}/src`,
        ),
      )
    expect(await graphOf('.')).toEqual({ 'src/main.ts': ['src/owner.ts'], 'src/owner.ts': [] })
    expect(await graphOf('../kit')).toEqual({ 'src/index.ts': ['src/owner.ts'], 'src/owner.ts': [] })
  })
})
