import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { node, standard } from '../support/tools.js'
import { projectWith, toolFolder } from './support.js'

const commonJs = (...files) => Object.fromEntries(files.map(file => [file, `exports.file = '${file}'`]))

const spec = (folder, more = '') => `import { expect, test } from 'vitest'
  test('require', () => expect(require('icon-home').file).toBe('${folder}/home.cjs'))\n${more}`

const icons = folder => `aliases({ alias: [{ find: /^icon-(\\w+)$/, replacement: './${folder}/$1.cjs' },
  { find: 'one', replacement: 'two' }], transpile: { babel: { plugins: [() => ({})] } } })`

describe.for(['vitest', 'vitest3'])('require() in %s', name => {
  async function expectPasses(files, count, flags = []) {
    const project = projectWith({ 'package.json': { type: 'module' }, ...standard(), ...files }, { vitest: name })
    const vitest = path.join(toolFolder(name), 'vitest.mjs')
    const { stdout, stderr } = await node(project.root, [vitest, 'run', '--reporter=json', ...flags])
    expect(JSON.parse(stdout || '{}'), stdout + stderr).toMatchObject({ success: true, numPassedTests: count })
    expect(stderr).toBe('')
  }

  test.for(['forks', 'threads', 'vmForks', 'vmThreads'])("takes the plugin's aliases in the pool %s", async pool => {
    const more = `
      test('nested', () => expect(require('@/outer.cjs')).toBe(require('./inner.cjs')))
      test('computed', () => expect(require(['@', 'order.json'].join('/')).total).toBe(12))
      test('resolve', () => expect(require.resolve('@/order.json')).toBe(require.resolve('./order.json')))
      test('miss', () => expect(() => require('@/typo')).toThrow('Cannot resolve "@/typo" from src/a.test.js'))
      test('packages', () => expect([require('one').file, require('user').file])
        .toEqual(['node_modules/two/index.js', 'node_modules/one/index.js']))
      test('forks', () => expect(process.execArgv.join()).not.toContain('vitest-require'))`
    const files = {
      'vitest.config.js': `import aliases from 'unplugin-aliases/vite'\nexport default { plugins: [${icons('icons')}] }`,
      ...commonJs('icons/home.cjs', 'src/inner.cjs', 'node_modules/one/index.js', 'node_modules/two/index.js'),
      'node_modules/user/index.js': `module.exports = require('one')`,
      'src/outer.cjs': `module.exports = require('@/inner.cjs')`,
      'src/order.json': { total: 12 },
      'src/a.test.js': spec('icons', more),
    }
    await expectPasses(files, 7, ['--pool', pool])
  })

  test('each project has its own options, and one without the plugin has none', async () => {
    const project = (folder, plugins) =>
      `{ plugins: [${plugins}], test: { name: '${folder}', include: ['${folder}/*.test.js'] } }`
    const files = {
      'vitest.config.js': `import aliases from 'unplugin-aliases/vite'
        export default { test: { projects: [${project('a', icons('a'))}, ${project('b', icons('b'))}, ${project('c', '')}] } }`,
      ...commonJs('a/home.cjs', 'b/home.cjs'),
      'a/a.test.js': spec('a'),
      'b/b.test.js': spec('b'),
      'c/c.test.js': `import { expect, test } from 'vitest'
        test('none', () => expect(() => require('icon-home')).toThrow('Cannot find module'))`,
    }
    await expectPasses(files, 3)
  })
})
