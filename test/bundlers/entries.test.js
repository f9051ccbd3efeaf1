// `unplugin-aliases/<host>`, the unplugin instance and the factory give one and the same plugin.
import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { build, BUNDLERS, jobFor, require, startVite } from '../support/bundlers.js'
import { createProject, markers } from '../support/project.js'

const { default: instance, unpluginFactory } = require('unplugin-aliases')
const ENTRIES = {
  'its own entry': host => require(`unplugin-aliases/${host}`),
  'the instance': host => instance[host],
  'the factory': host => require('unplugin').createUnplugin(unpluginFactory)[host],
}

describe.for(Object.keys(ENTRIES))('%s', entry => {
  test.for(BUNDLERS)('%s reaches the file and explains a miss', async host => {
    const project = createProject({ ...markers('src/a.ts'), 'entry.js': `export { default } from '~/a'` })
    const settings = () => ({ plugin: ENTRIES[entry](host)({ alias: { '~': './src' } }) })
    const { value, warnings } = await build(host, project, settings())
    expect([value, warnings]).toEqual([{ file: 'src/a.ts' }, []])
    project.write({ 'entry.js': `import '~/b'` })
    await expect(build(host, project, settings())).rejects.toThrow('Cannot resolve "~/b"')
  })

  test('Vite bundles its dependencies again after the alias option changes', async () => {
    const project = createProject({
      'entry.js': `import 'dep'`,
      'node_modules/dep/package.json': { name: 'dep' },
      'node_modules/dep/index.js': `export { default } from 'flavor'`,
      ...markers('node_modules/mint/index.js', 'node_modules/lime/index.js'),
    })
    for (const flavor of ['mint', 'lime']) {
      const plugin = ENTRIES[entry]('vite')({ alias: { flavor } })
      const server = await startVite(jobFor(project, { plugin, config: { optimizeDeps: { include: ['dep'] } } }))
      await server.transformRequest('/entry.js')
      await expect
        .poll(() => project.read('node_modules/.vite/deps/dep.js'), { timeout: 30_000 })
        .toContain(`${flavor}/index.js`)
      await server.close()
    }
  })
})

test("webpack's file-system cache has no warning about the plugin's own files", () => {
  const project = createProject(
    {
      ...markers('src/a.js'),
      'entry.js': `import '~/a'`,
      'build.mjs': `import webpack from 'webpack'; import aliases from 'unplugin-aliases/webpack'
      const cache = { type: 'filesystem', cacheDirectory: process.cwd() + '/.cache', buildDependencies: { config: [process.argv[1]] } }
      const compiler = webpack({ mode: 'development', entry: './entry.js', cache, plugins: [aliases({ alias: { '~': './src' } })] })
      compiler.hooks.infrastructureLog.tap('test', (_, level, parts) => (level === 'warn' && console.log(parts.join(' ')), true))
      compiler.run((error, stats) => compiler.close(() => console.log(stats.hasErrors() ? 'failed' : 'built')))`,
    },
    { install: ['webpack', 'unplugin-aliases'] },
  )
  expect(execFileSync(process.execPath, ['build.mjs'], { cwd: project.root, encoding: 'utf8' })).toBe('built\n')
})

test('a host that is too old is named, with the oldest that works', () => {
  const oldCompiler = { options: {} }
  expect(() => require('unplugin-aliases/webpack')().apply(oldCompiler)).toThrow(
    'needs webpack 5.49 or later, and this is webpack 4',
  )
})
