// What the user told a host holds for an alias too.
import fs from 'node:fs'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { build, compilers, configs, evaluate, jobFor, outcomeOf, require } from '../support/bundlers.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'
import { standard } from '../support/tools.js'

const CONDITIONAL = {
  'package.json': { imports: { '#io': { node: './io.node.js', custom: './io.custom.js', default: './io.js' } } },
  'entry.js': `export { default } from '#io'`,
}

test.for(['node', 'neutral'])('Rolldown adds conditionNames to those of the platform %s', async platform => {
  const project = createProject({ ...CONDITIONAL, ...markers('io.node.js', 'io.custom.js', 'io.js') })
  const config = { platform, resolve: { conditionNames: ['custom'] } }
  const { value } = await build('rolldown', project, { config, plugin: false })
  expect((await build('rolldown', project, { config })).value).toEqual(value)
})

describe('an external file comes out as its relative import does', () => {
  const ENTRIES = {
    'its path': file => [file],
    'its relative import': () => ['./settings.js'],
    'an expression': () => [/settings\.js$/],
    'a function': file => id => id === file,
  }

  async function expectTwin(host, externalFor, config) {
    const project = createProject({ ...standard(), ...markers('src/settings.js') })
    const outputWith = async (start, plugin) => {
      project.write({ 'src/main.js': `export { default } from '${start}settings.js'` })
      const external = externalFor(project.path('src/settings.js'))
      const { output, error } = await outcomeOf(host, project, { entry: 'src/main.js', external, plugin, config })
      return error ?? /require\((.*settings.*)\)/.exec(output['bundle.cjs'])[1]
    }
    expect(await outputWith('@/', true)).toBe(await outputWith('./', false))
  }

  describe.for(['rollup', 'rolldown', 'vite'])('%s', host => {
    test.for(Object.keys(ENTRIES))('named by %s', name => expectTwin(host, ENTRIES[name]))
  })

  test.for([true, false])('rollup, with makeAbsoluteExternalsRelative %s', makeAbsoluteExternalsRelative =>
    expectTwin('rollup', ENTRIES['its path'], { makeAbsoluteExternalsRelative }),
  )

  test('esbuild, named by its path', () => expectTwin('esbuild', ENTRIES['its path']))
  test('esbuild, named by a wildcard', () => expectTwin('esbuild', () => ['*settings.js']))
})

describe("Rollup's conditions", () => {
  const withoutTemp = project => {
    for (const name of ['TMPDIR', 'TEMP', 'TMP']) vi.stubEnv(name, project.path('absent'))
    onTestFinished(vi.unstubAllEnvs)
  }
  const nodeResolve = { exportConditions: ['custom'] }

  test('are learned in node_modules if the system has no folder for temporary files', async () => {
    const project = createProject({ ...CONDITIONAL, ...markers('io.custom.ts', 'io.ts', 'node_modules/dep.js') })
    withoutTemp(project)
    expect((await build('rollup', project, { nodeResolve })).value).toEqual({ file: 'io.custom.ts' })
    expect(fs.readdirSync(project.path('node_modules'))).toEqual(['dep.js'])
  })

  test('are left to node-resolve if no folder can be written to', async () => {
    const project = createProject({ ...CONDITIONAL, ...markers('io.custom.js', 'io.js') })
    withoutTemp(project)
    expect((await build('rollup', project, { nodeResolve })).value).toEqual({ file: 'io.custom.js' })
  })

  test('hold under the option `jail`', async () => {
    const project = createProject({ ...CONDITIONAL, ...markers('io.custom.js', 'io.js') })
    const { value } = await build('rollup', project, { nodeResolve: { ...nodeResolve, jail: project.root } })
    expect(value).toEqual({ file: 'io.custom.js' })
  })
})

test("a `test` block in Vite's config does not stop a CommonJS package from loading on the server", async () => {
  const project = createProject({
    'node_modules/tiny-clock/package.json': { name: 'tiny-clock' },
    'node_modules/tiny-clock/index.js': `module.exports = 'ticks'`,
    'entry.js': `export { default } from 'clock'`,
  })
  const settings = { options: { alias: { clock: 'tiny-clock' } }, config: { ssr: {}, test: {} } }
  expect((await build('vite-dev', project, settings)).value).toBe('ticks')
})

test.for([
  ['a place of its own', (project, part) => ({ location: project.path(`cache/${part}`) })],
  ['the default place', () => ({})],
])('two Rspack compilers, each with a persistent cache in %s, follow an edit', async ([, storageOf]) => {
  const parts = ['page', 'job']
  const to = folder => ({ 'tsconfig.json': tsconfig({ paths: { '@/*': [`./${folder}/*`] } }) })
  const project = createProject(to('old'))
  for (const part of parts)
    project.write({
      [`${part}.js`]: `export { default } from '@/${part}'`,
      ...markers(`old/${part}.js`, `new/${part}.js`),
    })
  const buildBoth = async () => {
    const jobs = parts.map(part =>
      jobFor(project, {
        entry: `${part}.js`,
        out: project.path(`.out/${part}.cjs`),
        config: { cache: { type: 'persistent', storage: { type: 'filesystem', ...storageOf(project, part) } } },
      }),
    )
    const compiler = compilers.rspack(jobs.map(configs.rspack))
    await new Promise(done => compiler.run(() => compiler.close(done)))
    return jobs.map(job => evaluate(job.out).file)
  }
  await buildBoth()
  expect(await buildBoth()).toEqual(['old/page.js', 'old/job.js'])
  project.write(to('new'))
  expect(await buildBoth()).toEqual(['new/page.js', 'new/job.js'])
  project.write(markers('new/page.ts', 'new/job.ts'))
  expect(await buildBoth()).toEqual(['new/page.ts', 'new/job.ts'])
})

describe.for(['vite', 'vite-dev', 'rollup', 'rolldown', 'webpack', 'rspack', 'esbuild'])(
  'a computed import in %s',
  host => {
    async function warningsWith(paths) {
      const project = createProject({
        'tsconfig.json': tsconfig({ paths: { ...paths, '@/*': ['./src/*'] } }),
        'entry.js': 'export default name => import(`@/themes/${name}.js`)',
        ...markers('src/themes/dark.js', 'src/themes/light.js', 'brand/dark.js'),
      })
      return (await build(host, project)).warnings.filter(warning => warning.includes('computed import')).join()
    }

    test.for([
      ['@/themes/dark.js', './brand/dark.js'],
      ['@/themes/da*', './brand/da*'],
    ])('warns that it cannot reach the key %s', async ([key, target]) => {
      expect(await warningsWith({ [key]: [target] })).toContain(`cannot reach the target of "${key}"`)
    })

    test('is silent about keys that lead to the same folder, or match no value', async () => {
      const paths = {
        '@/themes/d*': ['./src/themes/d*'],
        '@/themes/dark.css': ['./brand/dark.css'],
        '@/*.svg': ['./art/*.svg'],
      }
      expect(await warningsWith(paths)).toBe('')
    })
  },
)

test.for(['webpack', 'rspack'])('%s: a field that `importsFields` lists first is the one that counts', async host => {
  const project = createProject({
    'package.json': { imports: { '#io': './io.js' }, edgeImports: { '#io': './io.edge.js' } },
    'entry.js': `export { default } from '#io'`,
    ...markers('io.js', 'io.edge.js'),
  })
  const config = { resolve: { importsFields: ['edgeImports', 'imports'] } }
  expect((await build(host, project, { config })).value).toEqual({ file: 'io.edge.js' })
})

test("Rollup without node-resolve leaves an outside source's package external, as it does without us", async () => {
  const project = createProject(
    {
      'app/entry.js': "export { default } from '../shared/tag.js'",
      'shared/tag.js': "export { default } from 'kit'",
      ...npmPackage('kit', 'app/node_modules/kit'),
    },
    { root: 'app' },
  )
  const importsWith = async plugins => {
    const bundle = await require('rollup').rollup({ input: project.path('app/entry.js'), plugins, onwarn() {} })
    return (await bundle.generate({})).output[0].imports
  }
  const { default: aliases } = await import('../../dist/rollup.mjs')
  expect([await importsWith([aliases({ root: project.root })]), await importsWith([])]).toEqual([['kit'], ['kit']])
})
