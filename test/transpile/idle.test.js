// With no Babel config to apply, a file that the host compiles anyway costs no hook call, no loader and no parse.
import { Session } from 'node:inspector/promises'
import { describe, expect, test } from 'vitest'
import { build, HOSTS } from '../support/bundlers.js'
import {
  babelRule,
  ESBUILD_LOADER,
  esbuildPlugin,
  esbuildRule,
  exporting,
  JESTS,
  marks,
  site,
  swcRule,
} from './support.js'

/** The functions that are counted, each with a part of its file's path. */
const COUNTED = {
  hooks: [/dist/, ['callFor', 'loadersOf']],
  loaders: [/dist/, ['transpileLoader']],
  parses: [/dist|@babel\/core/, ['parsesAs', 'parseAsync', 'transformAsync']],
  configs: [/dist/, ['loadPartial']],
}

/** How often V8 entered each of them during the build. */
async function countCalls(host, project, settings) {
  const session = new Session()
  session.connect()
  await session.post('Profiler.enable')
  await session.post('Profiler.startPreciseCoverage', { callCount: true })
  try {
    await session.post('Profiler.takePreciseCoverage')
    const { value } = await build(host, project, settings)
    const { result } = await session.post('Profiler.takePreciseCoverage')
    const countOf = ([place, names]) =>
      result
        .filter(({ url }) => place.test(url) && !/node_modules\/(?!@babel\/core|unplugin-aliases)/.test(url))
        .flatMap(script => script.functions.filter(({ functionName }) => names.includes(functionName)))
        .reduce((sum, { ranges }) => sum + ranges[0].count, 0)
    return { value, ...Object.fromEntries(Object.entries(COUNTED).map(([name, counted]) => [name, countOf(counted)])) }
  } finally {
    await session.post('Profiler.stopPreciseCoverage')
    session.disconnect()
  }
}

const compilerOf = (host, project) =>
  ({
    rollup: { after: [esbuildPlugin()] },
    webpack: { rules: [esbuildRule(project)] },
    rspack: { rules: [swcRule()] },
  })[host]

const TYPED = { ...ESBUILD_LOADER, ...exporting('typed.ts', `export default 'runs:' as string`) }

describe.each(HOSTS)('%s', host => {
  // Only afterwards does it show whether a plugin of Rollup's compiled a file.
  const hooks = host === 'rollup' ? 2 : 0

  test.for([
    ['no Babel config', {}],
    ["only Jest's", JESTS],
  ])('TypeScript is free with %s', async ([, files]) => {
    const project = site({ ...TYPED, ...files })
    const counts = await countCalls(host, project, compilerOf(host, project))
    expect(counts).toEqual({ value: 'runs:', hooks, loaders: 0, parses: 0, configs: 0 })
  })

  test('plain JavaScript gets a look and no parse', async () => {
    expect(await countCalls(host, site({}))).toMatchObject({ value: 'runs:', parses: 0, configs: 0 })
  })

  test('with a config at work, a file is parsed once', async () => {
    const project = site({ ...TYPED, 'site/.babelrc': marks('+') })
    const counts = await countCalls(host, project, compilerOf(host, project))
    const loaders = host.endsWith('pack') ? 1 : 0
    expect(counts).toMatchObject({ value: 'runs:+', loaders, parses: 1, configs: 1 })
    expect(counts.hooks > 0).toBe(host !== 'esbuild')
  })
})

test.for(['webpack', 'rspack'])('%s adds no loader to a babel-loader that has all its options', async host => {
  const counts = await countCalls(host, site({}), { rules: [babelRule({}, marks('+'))] })
  expect(counts).toMatchObject({ value: 'runs:+', hooks: 0, loaders: 0, configs: 0 })
})

test('the config is loaded once for each file', async () => {
  const project = site({
    'site/.babelrc': { ...marks('+'), overrides: [{ test: './src/b.js', ...marks('b') }] },
    'shared/b.js': `export default 'runs:'`,
    'site/src/main.js': `import a from '../../shared/runs.js'; import b from '../../shared/b.js'; export default [a, b]`,
  })
  expect(await countCalls('esbuild', project)).toMatchObject({ configs: 2, value: ['runs:+', 'runs:+b'] })
})
