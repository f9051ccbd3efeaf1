// Tools that emit declarations, or that resolve by themselves. test/bundlers/library.test.js has the rest.
import { expect, test } from 'vitest'
import { tsconfig } from '../../support/project.js'
import { expectOnlyNamedTsconfigCounts } from '../named-tsconfig.js'
import { allOf, IMPORT_OWNERS, longTest, OWNERS, readAll, serve, succeed, workspace } from '../support.js'

const sources = (shape, square, types) => ({
  'app/src/index.ts': `export { sides } from '${square}'\nexport type { Shape } from '${shape}'\nexport * from './flat'`,
  'app/src/flat/index.ts': `import { sides } from '${square.replace('./flat', '.')}'\nexport const all = { sides }\nexport type Later = import('${types}').Shape`,
  'app/src/flat/square.ts': 'export const sides = 4',
  'app/src/types/index.ts': 'export interface Shape { sides: number }',
})

test.for([
  ['preserveModules', { outDir: 'dist' }, { dir: 'dist', preserveModules: true }],
  ['a declarationDir and a wider rootDir', { declarationDir: 'dist/types', rootDir: '.' }, { file: 'dist/all.js' }],
])('@rollup/plugin-typescript with %s emits what it does for relative imports', async ([, compilerOptions, output]) => {
  const emitted = async files => {
    const project = workspace({
      ...files,
      'app/tsconfig.json': tsconfig(
        { target: 'es2022', lib: ['es5'], types: [], paths: { '@/*': ['./src/*'] } },
        { include: ['src'] },
      ),
      'app/rollup.config.js': `import typescript from '@rollup/plugin-typescript'
        import aliases from 'unplugin-aliases/rollup'
        const compilerOptions = { declaration: true, ...${JSON.stringify(compilerOptions)} }
        export default { input: 'src/index.ts', output: ${JSON.stringify(output)}, plugins: [aliases(), typescript({ compilerOptions })] }`,
    })
    await succeed(project, 'rollup -c --failAfterWarnings')
    return readAll(project, 'app/dist', /\.[jt]s$/)
  }
  const twin = await emitted(sources('./types', './flat/square', '../types'))
  expect(twin).toContain('export type { Shape }')
  expect(await emitted(sources('@/types', '@/flat/square', '@/types'))).toBe(twin)
})

test('tsdown bundles the scripts and the declarations of each package', async () => {
  const project = workspace({
    'app/package.json': { name: 'app', type: 'module' },
    'app/tsdown.config.js': `import aliases from 'unplugin-aliases/rolldown'
      export default { entry: 'src/index.ts', dts: { tsc: { eager: true } }, plugins: [aliases()] }`,
    'app/src/index.ts': `${IMPORT_OWNERS}console.log(owners)
      export type { Shape } from '@/shape'
      export type { Shape as KitShape } from 'kit'`,
    'app/src/shape.ts': 'export interface Shape { shapeOfApp: 1 }',
    'kit/src/index.ts': `export { owner } from '@/owner'\nexport type { Shape } from '@/shape'`,
    'kit/src/shape.ts': 'export interface Shape { shapeOfKit: 1 }',
  })
  await succeed(project, 'tsdown')
  expect(await succeed(project, 'node dist/index.mjs')).toContain(OWNERS)
  expect(allOf('shapeOf\\w+|@/', project.read('app/dist/index.d.mts'))).toEqual(['shapeOfApp', 'shapeOfKit'])
})

const styled = () =>
  workspace({
    'app/vite.config.js': `import { vanillaExtractPlugin } from '@vanilla-extract/vite-plugin'
      import aliases from 'unplugin-aliases/vite'
      export default { plugins: [aliases(), vanillaExtractPlugin()] }`,
    'app/index.html': '<script type="module" src="/src/box.css.ts"></script>',
    'app/src/box.css.ts': `import { globalStyle } from '@vanilla-extract/css'
      ${IMPORT_OWNERS}
      globalStyle('p', { content: JSON.stringify(owners) })`,
  })

test('vanilla-extract', async () => {
  const project = styled()
  expect(await succeed(project, 'vite build')).not.toContain('tsconfig-paths')
  expect(readAll(project, 'app/dist', /\.css$/)).toContain(OWNERS)
})

longTest("vanilla-extract in Vite's server", async () => {
  const server = await serve(styled(), 'vite --host 127.0.0.1 --port PORT')
  await server.expectAt('/src/box.css.ts', '.vanilla.css')
  await server.expectAt('/src/box.css.ts.vanilla.css', OWNERS)
})

test('tsdown: only a tsconfig that the user names replaces the search', () =>
  expectOnlyNamedTsconfigCounts(
    'tsdown',
    `import aliases from 'unplugin-aliases/rolldown'
      export default { entry: ['src/index.ts'], format: 'cjs', outExtensions: () => ({ js: '.cjs' }), plugins: [aliases()] }`,
  ))

test.for(['dist', 'types'])(
  'vite-plugin-dts, writing to %s: an import through baseUrl is relative or named',
  async outDir => {
    const project = workspace({
      'app/tsconfig.json': tsconfig(
        { baseUrl: 'src', rootDir: 'src', lib: ['es5'], types: [], skipLibCheck: true },
        { include: ['src'] },
      ),
      'app/vite.config.js': `import fs from 'node:fs'
      import dts from 'vite-plugin-dts'
      import aliases from 'unplugin-aliases/vite'
      const generates = { name: 'generates', buildEnd: () => fs.writeFileSync('src/made.d.ts', "import 'flat/shape'") }
      export default { plugins: [aliases(), dts({ outDirs: '${outDir}' }), generates], build: { lib: { entry: 'src/index.ts', formats: ['es'] } } }`,
      'app/src/index.ts': `export { sides } from 'flat/square'\nexport type { Shape } from 'flat/shape'`,
      'app/src/flat/square/index.ts': `export const sides = 4\nexport type { Written } from 'flat/written'`,
      'app/src/flat/shape.ts': 'export interface Shape { sides: number }',
      'app/src/flat/written.d.ts': 'export interface Written {}',
    })
    const output = await succeed(project, 'vite build')
    expect(allOf('[./]*flat/\\w+', project.read(`app/${outDir}/index.d.ts`))).toEqual(['./flat/shape', './flat/square'])
    expect(output).toContain('flat/square/index.d.ts keeps the alias "flat/written"')
    expect(project.read('app/src/made.d.ts')).toBe("import 'flat/shape'")
  },
)
