import { describe, expect, test } from 'vitest'
import { npmPackage, tsconfig } from '../support/project.js'
import { standard } from '../support/tools.js'
import { createShop, installed, STARTS } from './support.js'

const ESM = { 'package.json': { name: 'app', type: 'module' } }

/** Pairs of imports that must give one module: a settled alias, an open one, a completed path and a package. */
const PAIRS = [
  ['@/cart.js', './cart.js'],
  ['@/theme', './theme.js'],
  ['./cart', './cart.js'],
  ['kit', 'real-kit'],
]
const pairedFiles = code => ({
  'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], kit: ['./node_modules/real-kit'] } }),
  ...npmPackage('real-kit'),
  'node_modules/real-kit/index.js': 'module.exports = []',
  'src/cart.js': code,
  'src/theme.js': code,
  'src/theme.web.js': code,
})
const allTrue = PAIRS.map(() => true)
const compareRequires = `${JSON.stringify(PAIRS)}.map(([one, other]) => require(one) === require(other))`

describe.each(STARTS)('from $name', start => {
  test('the Node hook gives import one module', async () => {
    const main = `const pairs = await Promise.all(${JSON.stringify(PAIRS)}.map(pair => Promise.all(pair.map(name => import(name)))))
      console.log(JSON.stringify(pairs.map(([one, other]) => one === other)))`
    const shop = createShop({ ...ESM, ...pairedFiles('export default []'), 'src/main.js': main }, start)
    expect(JSON.parse(await shop.output('--import', 'unplugin-aliases/register', 'src/main.js'))).toEqual(allTrue)
  })

  test('the Node hook gives require one module', async () => {
    const main = `console.log(JSON.stringify(${compareRequires}))`
    const shop = createShop({ ...pairedFiles('module.exports = []'), 'src/main.js': main }, start)
    expect(JSON.parse(await shop.output('--require', 'unplugin-aliases/register', 'src/main.js'))).toEqual(allTrue)
  })

  test('Jest gives one module', async () => {
    const files = {
      ...pairedFiles('module.exports = []'),
      'jest.config.json': { resolver: 'unplugin-aliases/jest', transform: {} },
      'src/main.test.js': `test('pairs', () => expect(${compareRequires}).toEqual(${JSON.stringify(allTrue)}))`,
    }
    const report = await createShop(files, start).output(installed('jest/bin/jest.js'), '--json', '--runInBand')
    expect(JSON.parse(report).numPassedTests).toBe(1)
  })

  test('ESLint reports cycles, self-imports and the wrong case, in aliases and relative imports', async () => {
    const sourcesWith = (folder, prefix) => ({
      [`src/${folder}/hen.js`]: `import egg from '${prefix}/egg.js'\nexport default () => egg`,
      [`src/${folder}/egg.js`]: `import hen from '${prefix}/hen.js'\nexport default () => hen`,
      [`src/${folder}/self.js`]: `import '${prefix}/self.js'`,
      [`src/${folder}/Parts/Button.js`]: 'export default 1',
      [`src/${folder}/right.js`]: `import '${prefix}/Parts/Button'`,
      [`src/${folder}/wrong.js`]: `import '${prefix}/Parts/button'\nimport '${prefix}/parts/Button.js'`,
    })
    const files = {
      ...ESM,
      ...standard(),
      ...sourcesWith('aliased', '@/aliased'),
      ...sourcesWith('relative', '.'),
      'eslint.config.js': `import plugin from 'eslint-plugin-import'
        export default [{
          plugins: { import: plugin },
          settings: { 'import/resolver': 'unplugin-aliases/eslint' },
          rules: { 'import/no-cycle': 1, 'import/no-self-import': 1, 'import/no-unresolved': 1 },
        }]`,
    }
    const report = await createShop(files, start).output(installed('eslint/bin/eslint.js'), '--format', 'json', 'src')
    const found = JSON.parse(report).flatMap(({ filePath, messages }) =>
      messages.map(({ ruleId }) => `${filePath.split('\\').slice(-2).join('/')} ${ruleId}`),
    )
    const expected = [
      'egg.js import/no-cycle',
      'hen.js import/no-cycle',
      'self.js import/no-self-import',
      'wrong.js import/no-unresolved',
      'wrong.js import/no-unresolved',
    ]
    expect(found.sort()).toEqual(['aliased', 'relative'].flatMap(folder => expected.map(line => `${folder}/${line}`)))
  })
})

test("the Node hook can be required under someone's synchronous load hook", async () => {
  const shop = createShop({
    ...standard(),
    'hook.mjs': `import { registerHooks } from 'node:module'
      registerHooks({ load: (url, context, next) => next(url, context) })`,
    'src/word.js': "module.exports = 'the word'",
    'src/main.js': "require('unplugin-aliases/register')\nconsole.log(require('@/word.js'))",
  })
  expect(await shop.output('--import', './hook.mjs', 'src/main.js')).toBe('the word')
})
