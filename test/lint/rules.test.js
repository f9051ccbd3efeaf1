import { describe, expect, test } from 'vitest'
import { importing } from '../cli/support.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'
import { standard } from '../support/tools.js'
import { fixed, reported } from './support.js'

const FILE = 'src/features/cart/parts/total.js'
const MODULES = [
  'word',
  'features/menu/list',
  'features/cart/cups',
  'features/cart/parts/tax',
  'features/cart/parts/deep/lid',
]
const shop = (text, files) =>
  createProject({
    ...standard({ allowJs: true }),
    ...markers(...MODULES.map(name => `src/${name}.js`)),
    [FILE]: text,
    ...files,
  })

describe('import-style', () => {
  const RELATIVE = ['../../../word', '../../menu/list', '../cups', './tax', './deep/lid']
  const ALIASED = MODULES.map(name => `@/${name}`)
  /** One letter for each module: `a` for its alias, and `r` for its relative path. */
  const written = forms => importing(...[...forms].map((form, index) => (form === 'a' ? ALIASED : RELATIVE)[index]))

  test.for([
    [{}, 'aaarr', 'aaara'],
    [{ prefer: 'relative' }, 'rrrrr', 'rrrrr'],
    [{ maxParents: 2 }, 'arrrr', 'aaara'],
    [{ sameFolder: 'alias' }, 'aaaar', 'aaaaa'],
    [{ subfolders: 'relative' }, 'aaarr', 'aaarr'],
    [{ subfolders: 'alias' }, 'aaara', 'aaara'],
    [{ relativeWithin: ['src/features/*'], sameFolder: 'alias' }, 'aarrr', 'aarrr'],
    [{ ignore: ['**/menu/*', '@/**/tax'] }, 'ararr', 'aaaaa'],
  ])('%j', ([options, fromRelative, fromAliased]) => {
    expect(fixed(shop(written('rrrrr')), FILE, options)).toBe(written(fromRelative))
    expect(fixed(shop(written('aaaaa')), FILE, options)).toBe(written(fromAliased))
  })

  test('every form of import is fixed, and keeps its quotes, ending and query', () => {
    const code = start => `import a from "${start}cups.js?raw"
      export * from '${start}cups'
      /** @type {import('${start}cups')} */
      const b = [import(\`${start}cups\`), require('${start}cups'), jest.mock('${start}cups'), vi.mock('${start}cups')]
      const text = '../cups'
      function own(require) { return require('../cups') }`
    expect(fixed(shop(code('../')), FILE)).toBe(code('@/features/cart/'))
  })

  test('a file that plain Node runs gets no alias, also after a script is added', () => {
    const project = shop(importing('../cups.js'))
    expect(fixed(project, FILE)).toBe(importing('@/features/cart/cups.js'))
    project.write({ 'package.json': { scripts: { seed: `node ${FILE}` } } })
    expect(fixed(project, FILE)).toBe(importing('../cups.js'))
  })

  test('an alias to a package, and a name that depends on a condition, stay', () => {
    const text = importing('dep', '#io')
    const imports = { '#io': { browser: './src/word.js', default: './src/features/menu/list.js' } }
    const project = shop(text, {
      'package.json': { imports, 'unplugin-aliases': { alias: { dep: 'real' } } },
      ...npmPackage('real'),
    })
    expect(fixed(project, FILE, { prefer: 'relative' })).toBe(text)
  })

  test('each package of a workspace gets its own aliases, and its own folders for `relativeWithin`', () => {
    const project = createProject({
      'package.json': { workspaces: ['kit'] },
      ...standard(),
      'kit/package.json': { 'unplugin-aliases': { alias: { '~': './lib' } } },
      'kit/tsconfig.json': tsconfig({}),
      'kit/lib/forms/parts/a.js': importing('../../word.js', '~/forms/b.js'),
      ...markers('kit/lib/word.js', 'kit/lib/forms/b.js'),
    })
    for (const relativeWithin of ['lib/*', 'kit/lib/*'])
      expect(fixed(project, 'kit/lib/forms/parts/a.js', { relativeWithin })).toBe(importing('~/word.js', '../b.js'))
  })
})

describe('no-unresolved', () => {
  test('reports an alias that reaches nothing, and no other miss', () => {
    const project = shop(
      `${importing('@/wrd', 'not-installed', './absent', '@/shapes', '@/made/up')}try { require('@/local') } catch {}`,
      {
        'src/shapes.d.ts': '',
        'src/made.d.ts': `declare module '@/made/*'`,
      },
    )
    expect(reported(project, FILE)).toMatchObject([
      {
        ruleId: 'aliases/no-unresolved',
        line: 1,
        column: 8,
        endColumn: 15,
        message: expect.stringMatching(/Did you mean .*word\.js/),
      },
    ])
  })

  test('follows a new file and an edit to the config', () => {
    const project = shop(importing('@/late'))
    expect(reported(project, FILE)).toHaveLength(1)
    project.write(markers('src/late.js'))
    expect(reported(project, FILE)).toEqual([])
    project.write(standard({ paths: { '@/*': ['./src/features/*'] } }))
    expect(reported(project, FILE)).toHaveLength(1)
  })
})

test('a broken config gives one report, which goes away with the fault', () => {
  const project = shop(importing('@/word', '@/features/menu/list', '../cups'), {
    'tsconfig.json': '{ "compilerOptions": ',
  })
  expect(reported(project, FILE)).toMatchObject([
    { message: expect.stringMatching(/tsconfig\.json:1:\d+: Invalid JSON/) },
  ])
  project.write(standard())
  expect(reported(project, FILE)).toMatchObject([{ message: 'Import "@/features/cart/cups" instead of "../cups".' }])
})
