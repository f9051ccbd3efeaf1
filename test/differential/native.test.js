// A build in which the host may resolve for itself must give what the plain hook gives, errors included.
import fs from 'node:fs'
import fc from 'fast-check'
import { createResolver } from 'unplugin-aliases/core'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { build, compilers, configs, evaluate, jobFor, problemsOf, require } from '../support/bundlers.js'
import { nearlyPlainProject, runs, TIMEOUT } from '../support/generated.js'
import { createProject, markers, versionOf } from '../support/project.js'

// Beside a plugin that it does not know, ours hands nothing over.
const strangerFor = host => ({
  name: 'stranger',
  ...({ esbuild: { setup() {} }, rspack: { apply() {} } }[host] ?? { resolveId: () => null }),
})

/** Our plugin, wrapped so as to tell whether it left the work to the host. */
const SPIES = {
  esbuild(plugin, report) {
    return {
      ...plugin,
      setup(build) {
        const onResolve = vi.fn(build.onResolve)
        plugin.setup({ ...build, onResolve })
        report(!onResolve.mock.calls.length)
      },
    }
  },
  rspack: (plugin, report) => ({
    apply(compiler) {
      plugin.apply(compiler)
      compiler.hooks.done.tap('spy', () => report(compiler.options.module.rules.some(rule => rule.resolve)))
    },
  }),
  rolldown: (plugins, report) => [
    plugins,
    { name: 'spy', options: ({ plugins }) => void report(plugins.some(plugin => plugin.resolveId?.filter)) },
  ],
  vite: (plugins, report) => [
    plugins,
    { name: 'spy', configResolved: () => report(Boolean(plugins[0].resolveId.filter)) },
  ],
}

function spiedOn(host) {
  let verdict
  return {
    plugin: SPIES[host](require(`unplugin-aliases/${host}`)(), isNative => void (verdict = isNative)),
    isNative: () => verdict,
  }
}

const hasShortcut = host =>
  ({ vite: /^8\.(?:[4-9]|\d\d)/.test(versionOf('vite')), rolldown: !/^1\.[0-4]\./.test(versionOf('rolldown')) })[
    host
  ] ?? true

const outcomeOf = promise =>
  promise.then(
    ({ value }) => value,
    error => {
      if (!/resolve|not exported|No matching export|MISSING_EXPORT|tsconfig/i.test(error.message)) throw error
      return /Cannot resolve "[^]*?\n[ │]*rule: /.test(error.message) ? 'our miss' : "the host's error"
    },
  )

test.for(Object.keys(SPIES))('%s', { timeout: TIMEOUT }, async host => {
  let handedOver = 0
  await fc.assert(
    fc.asyncProperty(nearlyPlainProject, fc.nat(3), async ({ scripts, odd, files, imports }, missesKept) => {
      const oddFile = odd && { [odd]: odd.endsWith('.json') ? { file: odd, main: 'b.tsx' } : markers(odd)[odd] }
      const project = createProject({ ...markers(...scripts), ...oddFile, ...files })
      const resolver = createResolver({ root: project.root })
      const isMiss = ([importer, specifier]) =>
        specifier[0] === '.' || resolver.resolve(specifier, project.path(importer))?.kind !== 'file'
      // At most one import that may fail, so that both builds meet the same error.
      const kept = [...imports.filter(one => !isMiss(one)), ...(missesKept ? [] : imports.filter(isMiss).slice(0, 1))]
      const importers = ['src/main.ts', 'lib/main.ts', 'pkg/src/main.ts']
      for (const importer of importers) {
        const own = kept.filter(([from]) => from === importer)
        project.write({
          [importer]: `${own.map(([, specifier], index) => `import v${index} from '${specifier}'\n`).join('')}export default [${own.map((_, index) => `v${index}`)}]`,
        })
      }
      project.write({
        'entry.js': `${importers.map((file, index) => `import v${index} from './${file}'\n`).join('')}export default [v0, v1, v2]`,
      })

      const { plugin, isNative } = spiedOn(host)
      expect(await outcomeOf(build(host, project, { plugin }))).toEqual(
        await outcomeOf(build(host, project, { after: [strangerFor(host)] })),
      )
      if (isNative()) handedOver++
    }),
    runs(60),
  )
  if (hasShortcut(host)) expect(handedOver).toBeGreaterThan(8)
})

test.for(Object.keys(SPIES))('%s: a miss still gets our message', async host => {
  const project = createProject({
    'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
    ...markers('src/sum.ts'),
    'src/main.ts': `export { default } from '@/summ'`,
    'entry.js': `export { default } from './src/main.ts'`,
  })
  await expect(build(host, project)).rejects.toThrow(
    /Cannot resolve "@\/summ" from src\/main.ts[^]*nearest: src\/sum.ts/,
  )
})

// Only our hooks reach `two/c.ts` in Rspack, which is given no second target.
const NEEDS_HOOKS = `export { default } from '@either/c'`

describe.for(Object.keys(SPIES))('%s: after an import of a file in the same folder', host => {
  test.for([
    ['an exact key still wins', '@/b', { paths: { '@/b': ['./two/c.ts'] }, files: markers('src/b.ts') }],
    ['a longer prefix still wins', '@/bc', { paths: { '@/b*': ['./two/*'] }, files: markers('src/bc.ts') }],
    ['a source is still read', '@/b', { files: { 'src/b.ts': NEEDS_HOOKS } }],
    ['a source with another extension is still read', '@/b', { files: { 'src/b.tsx': NEEDS_HOOKS } }],
    ["a folder's index is still read", '@/b', { files: { 'src/b/index.ts': NEEDS_HOOKS } }],
    [
      'a written extension still finds the source',
      '@/b.js',
      { files: { ...markers('src/b.js.ts'), 'src/b.ts': NEEDS_HOOKS } },
    ],
    [
      'a link is still followed to its own config',
      '@/b',
      {
        files: {
          'pkg/tsconfig.json': { compilerOptions: { paths: { '@/*': ['../two/*'] } } },
          'pkg/b.ts': `export { default } from '@/c'`,
          ...markers('src/c.ts'),
        },
        links: { 'src/b.ts': 'pkg/b.ts' },
      },
    ],
  ])('%s', async ([, specifier, { paths, files, links }]) => {
    const project = createProject(
      {
        'tsconfig.json': {
          compilerOptions: { paths: { '@/*': ['./src/*'], '@either/*': ['./one/*', './two/*'], ...paths } },
        },
        ...markers('src/a.ts', 'two/c.ts'),
        ...files,
        'src/main.ts': `import a from '@/a'\nimport b from '${specifier}'\nexport default [a.file, b.file]`,
        'entry.js': `export { default } from './src/main.ts'`,
      },
      { links },
    )
    expect((await build(host, project)).value).toEqual(['src/a.ts', 'two/c.ts'])
  })
})

describe.for(Object.keys(SPIES))('%s resolves for itself', host => {
  test.for([
    ['beside an unrelated file', 'src/other.js', true],
    ['not where another extension answers to the name', 'src/a.js', false],
    ['not where a file without an extension does', 'src/a', false],
    ['not where one would on a disk that ignores case', 'src/A.js', false],
  ])('%s', async ([, neighbour, isExpected]) => {
    const project = createProject({
      'tsconfig.json': { compilerOptions: { paths: { '@/*': ['./src/*'] } } },
      ...markers('src/a.ts', 'src/b.ts', neighbour),
      'src/main.ts': `export { default } from '@/b'`,
      'entry.js': `export { default } from './src/main.ts'`,
    })
    const { plugin, isNative } = spiedOn(host)
    expect((await build(host, project, { plugin })).value).toEqual({ file: 'src/b.ts' })
    expect(isNative()).toBe(isExpected && hasShortcut(host))
  })
})

test.for(Object.keys(SPIES))('%s: `baseUrl` is no doubt, and is not tried after a miss', async host => {
  const project = createProject({
    'tsconfig.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['src/*'], 'kit/*': ['src/*'] } } },
    ...markers('src/a.ts', 'kit/b.ts'),
    'src/main.ts': `export { default } from '@/a'`,
    'entry.js': `export { default } from './src/main.ts'`,
  })
  const { plugin, isNative } = spiedOn(host)
  expect((await build(host, project, { plugin })).value).toEqual({ file: 'src/a.ts' })
  expect(isNative()).toBe(hasShortcut(host))
  project.write({ 'src/main.ts': `import '@/a'\nexport { default } from 'kit/b'` })
  await expect(build(host, project)).rejects.toThrow('Cannot resolve "kit/b"')
})

test.for([
  ['esbuild', { platform: 'node' }],
  ['rolldown', { platform: 'node' }],
  ['vite', { build: { ssr: 'entry.js' }, resolve: { tsconfigPaths: true } }],
])('%s: a built-in module whose key misses is not taken from `baseUrl`', async ([host, config]) => {
  const project = createProject({
    'tsconfig.json': { compilerOptions: { baseUrl: 'src', paths: { util: ['gone'] } } },
    ...markers('src/util.ts'),
    'src/main.ts': `export { default } from 'util'`,
    'entry.js': `export { default } from './src/main.ts'`,
  })
  const { code } = await build(host, project, { config })
  expect(code).toMatch(/require\(.util.\)/)
  expect(code).not.toContain('src/util.ts')
})

describe.runIf(hasShortcut('vite'))("Vite's own `tsconfigPaths`", () => {
  const files = {
    'tsconfig.json': { compilerOptions: { paths: { 'kit/*': ['./src/*'] } } },
    ...markers('src/a.ts'),
    'src/main.ts': `export { default } from 'kit/a'`,
    'entry.js': `export { default } from './src/main.ts'`,
  }

  test.for([false, true])('is on while the resolver is made, and then as the user set it: %s', async tsconfigPaths => {
    const seen = []
    const spy = {
      name: 'spy',
      applyToEnvironment: ({ name, config }) => name === 'client' && seen.push(config.resolve.tsconfigPaths) > 0,
      buildEnd() {
        seen.push(this.environment.config.resolve.tsconfigPaths)
      },
    }
    expect(
      (await build('vite', createProject(files), { after: [spy], config: { resolve: { tsconfigPaths } } })).value,
    ).toEqual({ file: 'src/a.ts' })
    expect(seen).toEqual([true, tsconfigPaths])
  })

  test('makes no alias external in a server build', async () => {
    const { code } = await build('vite', createProject(files), {
      config: { ssr: { external: true }, build: { ssr: 'entry.js' } },
    })
    expect(code).toContain('"src/a.ts"')
  })
})

test("a second run of one Rspack compiler does not trust the first one's proof", async () => {
  const config = folder => ({ 'tsconfig.json': { compilerOptions: { paths: { '@/*': [`./${folder}/*`] } } } })
  const project = createProject({
    ...config('one'),
    ...markers('one/a.ts', 'two/a.ts'),
    'entry.js': `export { default } from '@/a'`,
  })
  const job = jobFor(project)
  const compiler = compilers.rspack(configs.rspack(job))
  const after = change => {
    project.write(change)
    return new Promise(resolve =>
      compiler.run((error, stats) => resolve((error ?? problemsOf(stats).error)?.message ?? evaluate(job.out).file)),
    )
  }
  expect(await after({})).toBe('one/a.ts')
  expect(compiler.options.module.rules.some(rule => rule.resolve)).toBe(true)
  expect(await after(config('two'))).toBe('two/a.ts')
  expect(await after(config('gone'))).toContain('Cannot resolve "@/a"')
  await new Promise(resolve => compiler.close(resolve))
})

test.for(Object.keys(SPIES))('%s: a package that nothing imports is never looked at', async host => {
  const project = createProject({
    'tsconfig.json': { compilerOptions: { paths: { '@used/*': ['./used/*'], '@idle/*': ['./idle/*'] } } },
    ...markers('used/a.ts', 'idle/a.ts'),
    'idle/tsconfig.json': {},
    'entry.js': `export { default } from '@used/a'`,
  })
  const spies = ['readdirSync', 'readFileSync', 'statSync'].map(name => vi.spyOn(fs, name))
  onTestFinished(() => vi.restoreAllMocks())
  const { plugin, isNative } = spiedOn(host)
  expect((await build(host, project, { plugin })).value).toEqual({ file: 'used/a.ts' })
  expect(
    spies
      .flatMap(spy => spy.mock.calls.map(([path]) => String(path)))
      .filter(path => path.startsWith(project.path('idle'))),
  ).toEqual([])
  expect(isNative()).toBe(hasShortcut(host))
})
