// Popular plugins before and after ours, and tsup. The judge is the same build without us.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { npmPackage, tsconfig } from '../../support/project.js'
import { expectOnlyNamedTsconfigCounts } from '../named-tsconfig.js'
import { run, succeed, workspace } from '../support.js'

const PLUGINS = {
  sass: `(await import('esbuild-sass-plugin')).sassPlugin()`,
  svelte: `(await import('esbuild-svelte')).default()`,
  babel: `(await import('esbuild-plugin-babel')).default({ filter: /\\.js$/ })`,
  externals: `(await import('esbuild-node-externals')).nodeExternalsPlugin({ allowList: ['kit'] })`,
}

const sources = start => ({
  'app/package.json': { name: 'app', type: 'module', dependencies: { kit: '*', dep: '*' } },
  'app/tsconfig.json': tsconfig({ strict: true, jsx: 'react', jsxFactory: 'String', paths: { '@/*': ['./src/*'] } }),
  'app/babel.config.json': { presets: [['@babel/preset-env', { modules: false, targets: { chrome: '60' } }]] },
  ...npmPackage('dep', 'app/node_modules/dep'),
  'app/src/main.js': `import tag from '${start}tag'
import dep from 'dep'
import Card from '${start}Card.svelte'
import '${start}page.scss'
console.log(tag, dep?.file, typeof Card, { a: 1, a: 2 })`,
  'app/src/tag.tsx': `import { owner } from '${start}owner'\nexport default <b /> + owner`,
  'app/src/Card.svelte': `<script>import { owner } from '${start}owner'</script>\n<img src={owner} />`,
  'app/src/page.scss': `$ink: red;\np { color: $ink }`,
})

const script = plugins => `import { build } from 'esbuild'
import aliases from 'unplugin-aliases/esbuild'
await build({ entryPoints: ['src/main.js'], bundle: true, format: 'esm', outdir: 'dist', sourcemap: true,
  logLevel: 'warning', plugins: [${plugins.join()}] })`

async function outcomeOf(project, files, command) {
  project.write(files)
  fs.rmSync(project.path('app/dist'), { recursive: true, force: true })
  const { code, output } = await run(project, command)
  expect(code, output).toBe(0)
  const names = fs.readdirSync(project.path('app/dist'))
  return { messages: output, files: Object.fromEntries(names.map(name => [name, project.read(`app/dist/${name}`)])) }
}

describe.for([
  ['no alias', './'],
  ['`paths`', '@/'],
])('%s', ([, start]) => {
  test('Sass, Svelte, Babel and externals, with ours at each place in the list', async () => {
    const project = workspace(sources(start))
    const others = Object.values(PLUGINS)
    const buildWith = plugins => outcomeOf(project, { 'app/build.js': script(plugins) }, 'node build.js')
    const without = await buildWith(others)
    expect(without.messages).toMatch(/Duplicate key[^]*|alt attribute/)
    expect(without.files['main.js']).toMatch(/from "dep"[^]*=== null/)
    for (let place = 0; place <= others.length; place++) {
      expect(await buildWith(others.toSpliced(place, 0, 'aliases()'))).toEqual(without)
    }
  })

  test('tsup', async () => {
    const project = workspace(sources(start))
    const config = plugins => `import aliases from 'unplugin-aliases/esbuild'
      export default { entry: ['src/tag.tsx'], format: ['esm', 'cjs'], sourcemap: true, silent: true, esbuildPlugins: [${plugins}] }`
    const buildWith = plugins => outcomeOf(project, { 'app/tsup.config.js': config(plugins) }, 'tsup')
    expect(await buildWith('aliases()')).toEqual(await buildWith(''))
    expect(await succeed(project, `node -p require('./dist/tag.cjs').default`)).toContain('bowner-is-app')
  })
})

test('tsup: only a tsconfig that the user names replaces the search', () =>
  expectOnlyNamedTsconfigCounts(
    'tsup',
    `import aliases from 'unplugin-aliases/esbuild'
      export default { entry: ['src/index.ts'], format: 'cjs', outExtension: () => ({ js: '.cjs' }), esbuildPlugins: [aliases()] }`,
  ))
