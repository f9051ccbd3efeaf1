// What a library's build emits holds no alias. Declarations from real compilers are in test/frameworks/apps.
import esbuild from 'esbuild'
import aliases from 'unplugin-aliases/esbuild'
import { describe, expect, test } from 'vitest'
import { build } from '../support/bundlers.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'

const FILES = {
  'app/package.json': {
    name: 'app',
    peerDependencies: { declared: '*' },
    imports: { '#source': './src/source.ts', '#shipped': './shipped.js' },
  },
  'app/tsconfig.json': tsconfig({
    paths: {
      '@/*': ['./src/*'],
      'utils/*': ['./src/*'],
      '@org/sibling': ['../sibling/index.ts'],
      declared: ['./src/word.ts'],
      installed: ['./src/word.ts'],
    },
  }),
  'sibling/package.json': { name: '@org/sibling' },
  ...markers('app/src/word.ts', 'app/src/source.ts', 'app/src/kept.ts', 'app/shipped.js', 'sibling/index.ts'),
  ...npmPackage('installed', 'app/node_modules/installed'),
}

const entry = specifiers => `${specifiers.map((name, index) => `import v${index} from '${name}'`).join('\n')}
export default [${specifiers.map((_, index) => `v${index}`)}]`

const library = (specifiers, files) =>
  createProject({ ...FILES, 'app/entry.js': entry(specifiers), ...files }, { root: 'app' })

describe.for(['rollup', 'rolldown', 'vite'])('%s', host => {
  test.for([
    ['an expression', [/^[^./]/]],
    ['a function', id => !/^[./\0]|^[a-z]:/i.test(id)],
  ])('a catch-all external, as %s, takes packages but no aliases', async ([, external]) => {
    const packages = ['other', 'declared', 'installed', '@org/sibling', '#shipped']
    const { value, warnings } = await build(host, library(['@/word', 'utils/word', '#source', ...packages]), {
      external,
    })
    expect(value.map(module => module.file ?? module.external)).toEqual([
      'app/src/word.ts',
      'app/src/word.ts',
      'app/src/source.ts',
      ...packages,
    ])
    expect(warnings).toEqual([])
  })

  test('an alias that external names stays, with no warning', async () => {
    const { value, warnings } = await build(host, library(['@/word', '@/kept']), { external: ['@/kept', /^[^./]/] })
    expect([value, warnings]).toEqual([[{ file: 'app/src/word.ts' }, { external: '@/kept' }], []])
  })

  test('a catch-all external does not hide a miss', async () => {
    await expect(build(host, library(['@/wrod']), { external: [/^[^./]/] })).rejects.toThrow('nearest: src/word.ts')
  })

  test('an alias that an earlier plugin makes external is warned of, once', async () => {
    const resolveId = { order: 'pre', handler: id => (/^@|^other/.test(id) ? { id, external: true } : null) }
    const project = library(['@/word', 'other', './more.js'], { 'app/more.js': entry(['@/word']) })
    const { warnings } = await build(host, project, { before: [{ name: 'externals', resolveId }] })
    expect(warnings).toEqual([expect.stringContaining('The alias "@/word"')])
  })

  test("an emitted declaration is read by its own package's aliases", async () => {
    const declarations = {
      'types/app/entry.d.ts': `export * from '@/word'\nexport * from '@/only'\nexport * from 'declared'`,
      'types/app/src/word.d.ts': `export type Word = import('@/source.js').Source`,
      'types/sibling/index.d.ts': `export * from '@/own'`,
    }
    const emitter = {
      name: 'declarations',
      generateBundle() {
        for (const [fileName, source] of Object.entries(declarations))
          this.emitFile({ type: 'asset', fileName, source })
      },
    }
    const project = library(['@/word', '../sibling/index.ts'], {
      'app/src/only.d.ts': 'export {}',
      'sibling/tsconfig.json': tsconfig({ paths: { '@/*': ['./lib/*'] } }),
      'sibling/lib/own.ts': 'export {}',
    })
    const { warnings } = await build(host, project, { after: [emitter] })
    expect(Object.keys(declarations).map(name => project.read(`app/.out/${name}`))).toEqual([
      `export * from './src/word'\nexport * from './src/only'\nexport * from 'declared'`,
      `export type Word = import('./source.js').Source`,
      `export * from './lib/own'`,
    ])
    expect(warnings).toEqual([])
  })
})

describe('esbuild without bundle', () => {
  async function emit(code, plugins) {
    const { root } = library([], { 'app/src/deep/main.ts': code, 'app/src/types.d.ts': 'export type Shape = 1' })
    const { outputFiles, warnings } = await esbuild.build({
      absWorkingDir: root,
      entryPoints: ['src/deep/main.ts'],
      write: false,
      logLevel: 'silent',
      plugins,
    })
    return { code: outputFiles[0].text, warnings: warnings.map(({ text }) => text) }
  }

  test('emits what it does for relative imports', async () => {
    const source = start => `import { Shape } from '${start}types'
      export * from '${start}word'
      export * from '${start}source.js'
      export * from '@org/sibling'
      export * from '#shipped'
      export const later = (name: Shape) => [import('${start}kept'), require('${start}word'), import(\`${start}\${name}.js\`)]`
    expect(await emit(source('@/'), [aliases()])).toEqual(await emit(source('../'), []))
  })

  test('warns of an alias that reaches nothing', async () => {
    const { warnings } = await emit(`export * from '@/wrod'`, [aliases()])
    expect(warnings).toEqual([expect.stringMatching(/Cannot resolve "@\/wrod"[^]*left in the output/)])
  })
})
