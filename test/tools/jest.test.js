import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { describe, expect, test } from 'vitest'
import { createProject, markers, npmPackage, packageFolder, tsconfig } from '../support/project.js'
import { byName, entry, node, ODD_FOLDER, requireHere, standard, writeAllCases } from '../support/tools.js'

const transform = { '\\.[cm]?[jt]sx?$': fileURLToPath(new URL('jest-transform.cjs', import.meta.url)) }
const BASE = {
  resolver: 'unplugin-aliases/jest',
  transform,
  transformIgnorePatterns: ['/node_modules/(?!dep|@acme|config)', '/dist/'],
}

const app = (files, options) => createProject(files, { ...options, install: ['unplugin-aliases'] })
// Put together here, or Vitest would take it for this file's own.
const pragma = (name, value) => `/** @jest-${name} ${value} */`
const reaches = (specifier, file) =>
  `test(${JSON.stringify(specifier)}, () => expect(require(${JSON.stringify(specifier)}).default.file).toBe(${JSON.stringify(file)}))\n`

describe.for(['jest', 'jest29'])('%s', name => {
  const jest = (project, args = [], env) =>
    node(
      project.root,
      [
        path.join(packageFolder(name), 'bin/jest.js'),
        '--runInBand',
        '--no-watchman',
        '--cacheDirectory',
        project.path('.cache'),
        ...args,
      ],
      env,
    )

  async function expectPasses(project, count, env) {
    const { stdout, stderr } = await jest(project, ['--json'], env)
    expect(JSON.parse(stdout || '{}'), stderr).toMatchObject({ success: true, numPassedTests: count })
  }

  test('nothing is printed for a missing alias that the code can do without', async () => {
    const project = app({
      ...standard(),
      'package.json': { jest: BASE },
      'src/settings.js': `try { module.exports = require('@/local') } catch { module.exports = 'defaults' }`,
      'src/settings.test.js': `test('falls back', () => expect(require('./settings')).toBe('defaults'))`,
    })
    const { stderr } = await jest(project)
    expect(stderr).toContain('1 passed')
    expect(stderr).not.toContain('Cannot resolve')
  })

  test('the table of cases', { timeout: 300_000 }, async () => {
    // Jest keeps one answer per folder and specifier, so there this case fails, as a test below shows.
    const runs = writeAllCases('jest').filter(run => !run.name.includes('jsconfig-beside-tsconfig'))
    const projects = runs.map(({ project }) => {
      project.write({
        [project.relative(path.join(project.root, 'entry.test.cjs'))]:
          `test('entry', () => require('fs').writeFileSync(__dirname + '/answer.json', JSON.stringify(require('./entry.js').default)))`,
      })
      return {
        rootDir: project.root,
        resolver: entry('jest'),
        testMatch: ['**/entry.test.cjs'],
        transform,
        transformIgnorePatterns: ['^(?!.*aliases-test-)'],
      }
    })
    const { stdout, stderr } = await jest(createProject({ 'jest.config.json': { projects } }), ['--json'])
    const { testResults } = JSON.parse(stdout || stderr)
    const outcomeOf = ({ project, expected }) => {
      const { status, message } = testResults.find(result => result.name.startsWith(project.root))
      if (status === 'passed') return JSON.parse(project.read(project.relative(path.join(project.root, 'answer.json'))))
      return expected === 'fails' && /Cannot (find module|resolve)/.test(message) ? 'fails' : message
    }
    expect(byName(runs, outcomeOf)).toEqual(byName(runs, run => run.expected))
  })

  test("mocks, sources behind .js, jsdom and the user's own mapper, in a folder with an odd name", async () => {
    const project = app(
      {
        'package.json': {
          imports: { '#env': { browser: './src/web.ts', default: './src/server.ts' } },
          jest: { ...BASE, moduleNameMapper: { '\\.(css|png)$': '<rootDir>/stub.js' } },
        },
        ...standard(),
        ...markers(
          'stub.js',
          ...['a', 'b', 'c', '__mocks__/c', 'd', 'web', 'server'].map(file => `src/${file}.ts`),
          'src/view.tsx',
          'src/a.js',
        ),
        'src/mock.test.js': `
        jest.mock('@/a', () => ({ default: { file: 'mock a' } }))
        jest.mock('./b', () => ({ default: { file: 'mock b' } }))
        jest.mock('@/c')
        jest.mock('@/nowhere', () => ({ default: { file: 'virtual' } }), { virtual: true })
        ${reaches('./a.ts', 'mock a')}${reaches('@/b.js', 'mock b')}${reaches('./c', 'src/__mocks__/c.ts')}${reaches('@/nowhere', 'virtual')}
        test('actual', () => expect(jest.requireActual('@/a').default.file).toBe('src/a.ts'))
        ${reaches('./d.js', 'src/d.ts')}${reaches('./view.js', 'src/view.tsx')}${reaches('@/look.css', 'stub.js')}${reaches('#env', 'src/server.ts')}`,
        'src/web.test.js': `${pragma('environment', packageFolder('jest-environment-jsdom'))}\n${reaches('#env', 'src/web.ts')}`,
      },
      { folder: ODD_FOLDER.replace('$&', '$') },
    )
    // The installed jsdom environment is that of Jest 30, so 29 gets its conditions by option.
    if (name === 'jest29')
      project.write({
        'src/web.test.js': `${pragma('environment-options', '{"customExportConditions": ["browser"]}')}\n${reaches('#env', 'src/web.ts')}`,
      })
    await expectPasses(project, 10)
  })

  test('native ES modules', async () => {
    const project = app({
      'package.json': {
        type: 'module',
        imports: { '#kind': { import: './src/a.ts', require: './src/b.ts' } },
        jest: { resolver: BASE.resolver, transform: {}, extensionsToTreatAsEsm: ['.ts'] },
      },
      ...standard(),
      ...markers('src/a.ts', 'src/b.ts'),
      'a.test.js': `import a from '@/a.js'\nimport kind from '#kind'\ntest('a', () => expect([a.file, kind === a]).toEqual(['src/a.ts', true]))`,
    })
    await expectPasses(project, 1, { NODE_OPTIONS: '--experimental-vm-modules' })
  })

  test('--findRelatedTests follows aliases, and says nothing of types', async () => {
    const project = app({
      'jest.config.json': BASE,
      ...standard(),
      ...markers('src/a.ts', 'src/other.ts'),
      'src/types.d.ts': '',
      'src/b.ts': `import { T } from '@/types'\nimport a from './a.js'`,
      'spec/b.test.js': `require('@/b')`,
      'spec/other.test.js': `require('@/other')`,
    })
    expect(await jest(project, ['--listTests', '--findRelatedTests', 'src/a.ts'])).toEqual({
      code: 0,
      stdout: `${project.path('spec/b.test.js')}\n`,
      stderr: '',
    })
  })

  test('files of one folder under two configs get their own answer, or a clear failure', async () => {
    const project = app({
      'jest.config.json': BASE,
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }, { path: './tsconfig.spec.json' }] },
      'tsconfig.app.json': tsconfig({ paths: { '@/*': ['./app/*'] } }, { include: ['src'], exclude: ['**/*.test.ts'] }),
      'tsconfig.spec.json': tsconfig({ paths: { '@/*': ['./fakes/*'] } }, { include: ['src/**/*.test.ts'] }),
      ...markers(...['a', 'b', 'both'].flatMap(file => [`app/${file}.ts`, `fakes/${file}.ts`])),
      'src/main.ts': `import a from '@/a'\nexport default a\nexports.later = () => require('@/both')`,
      'src/main.test.ts': `${reaches('./main', 'app/a.ts')}${reaches('@/b', 'fakes/b.ts')}
        test('both', () => expect(() => require('@/both')).toThrow())
        test('miss', () => expect(() => require('@/bothh')).toThrow())`,
    })
    const { code, stderr } = await jest(project)
    expect(code, stderr).toBe(0)
    expect(stderr).toContain('"@/both" means different files in one folder')
    expect(stderr).toContain('from src/main.test.ts it is fakes/both.ts')
    expect(stderr).toMatch(
      /Cannot resolve "@\/bothh" from src\/main\.test\.ts\n {2}rule: {4}paths "@\/\*" -> "\.\/fakes\/\*"[^]*nearest: fakes\/both\.ts/,
    )
  })

  test('globalSetup gets aliases from the register entry', async () => {
    const project = app({
      'jest.config.json': { ...BASE, globalSetup: './setup.js' },
      ...standard(),
      'src/db.js': `exports.name = 'src/db.js'`,
      'setup.js': `require('unplugin-aliases/register')\nconst db = require('@/db')\nmodule.exports = () => { process.env.DB = db.name }`,
      'a.test.js': `test('db', () => expect(process.env.DB).toBe('src/db.js'))`,
    })
    await expectPasses(project, 1)
  })

  test('an app whose first line loads the Node hook runs, as CommonJS and as an ES module', async () => {
    const project = app({
      'jest.config.json': { resolver: BASE.resolver, transform: {}, testMatch: ['**/*.test.?js'] },
      ...standard(),
      'src/a.js': `exports.file = 'src/a.js'`,
      'a.test.cjs': `require('unplugin-aliases/register')\ntest('a', () => expect(require('@/a').file).toBe('src/a.js'))`,
      'a.test.mjs': `import 'unplugin-aliases/register'\nimport a from '@/a'\ntest('a', () => expect(a.file).toBe('src/a.js'))`,
    })
    await expectPasses(project, 2, { NODE_OPTIONS: '--experimental-vm-modules' })
  })

  test('an alias is its relative twin under platforms, a list of extensions and a folder with a package.json', async () => {
    const twins = (...names) =>
      names.map(name => `test('${name}', () => expect(require('@/${name}')).toBe(require('./${name}')))\n`).join('')
    const haste = { defaultPlatform: 'ios', platforms: ['android', 'ios', 'native'] }
    const variants = [
      'a.ts',
      'a.ios.ts',
      'a.android.ts',
      'b.native.js',
      'b.ts',
      'c.ios.js',
      'd/index.ts',
      'd/index.ios.ts',
    ]
    const project = app({
      'jest.config.json': {
        projects: [
          { ...BASE, haste, testMatch: ['**/native.test.js'] },
          { ...BASE, moduleFileExtensions: ['web.js', 'js', 'ts'], testMatch: ['**/web.test.js'] },
        ],
      },
      ...standard(),
      ...markers(...[...variants, 'e.ts', 'e.web.js', 'stale.js', 'stale.ts'].map(file => `src/${file}`)),
      'src/kit/package.json': { module: 'module.js' },
      ...markers('src/kit/module.js', 'src/kit/index.js'),
      'src/native.test.js':
        twins('a', 'b', 'c', 'd', 'e', 'kit') + reaches('@/a', 'src/a.ios.ts') + reaches('@/stale', 'src/stale.ts'),
      'src/web.test.js': twins('a', 'e', 'stale', 'kit') + reaches('@/e', 'src/e.web.js'),
    })
    await expectPasses(project, 13)
  })

  test('moduleNameMapper() reaches the same files with no resolver', async () => {
    const project = app(
      {
        'jest.config.js': `const { moduleNameMapper } = require('unplugin-aliases/jest')
        module.exports = { ...${JSON.stringify({ ...BASE, resolver: undefined })}, moduleNameMapper: moduleNameMapper() }`,
        'tsconfig.json': tsconfig({
          baseUrl: 'base',
          paths: {
            '@*': ['../src/*'],
            '@ui/*': ['../brand/*', '../ui/*'],
            '$a.b': ['../exact'],
            'dep/*': ['../patched/*'],
          },
        }),
        ...npmPackage('@acme/sdk'),
        ...npmPackage('dep'),
        ...npmPackage('config'),
        ...markers(
          'src/sum.ts',
          'src/ui/logo.ts',
          'brand/logo.ts',
          'ui/logo.ts',
          'ui/menu.tsx',
          'exact.ts',
          'base/pages/home.ts',
          'base/top.ts',
          'base/config.ts',
          'top.ts',
          'src/acme/sdk.txt',
        ),
        ...markers('patched/one.js', 'node_modules/dep/one.js', 'node_modules/dep/two.js'),
        'a.test.js':
          [
            ['@sum', 'src/sum.ts'],
            ['@sum.js', 'src/sum.ts'],
            ['@ui/logo', 'brand/logo.ts'],
            ['@ui/menu.js', 'ui/menu.tsx'],
            ['$a.b', 'exact.ts'],
            ['pages/home', 'base/pages/home.ts'],
            ['top', 'base/top.ts'],
            ['./top', 'top.ts'],
            ['dep/one', 'patched/one.js'],
            ['dep/two', 'node_modules/dep/two.js'],
            ['@acme/sdk', 'node_modules/@acme/sdk/index.js'],
            ['config', 'node_modules/config/index.js'],
          ]
            .map(pair => reaches(...pair))
            .join('') + `test('escaped', () => expect(() => require('$aXb')).toThrow('Cannot find module'))`,
      },
      { folder: 'a b [x]' },
    )
    const { stdout, stderr } = await jest(project, ['--json'])
    expect(JSON.parse(stdout || '{}'), stderr).toMatchObject({ success: true, numPassedTests: 13 })
    expect(stderr).toContain('"config" is also the name of a package')
  })
})

test('in one long process, as in watch mode, a new file and a config edit are seen', async () => {
  const project = createProject({ ...standard(), ...markers('src/a.ts', 'lib/a.ts', 'main.ts') })
  const resolve = specifier =>
    project.relative(
      requireHere('unplugin-aliases/jest')(specifier, {
        basedir: project.root,
        rootDir: project.root,
        defaultResolver: requireHere.resolve,
      }),
    )
  expect(resolve('@/a')).toBe('src/a.ts')
  project.write(markers('src/b.ts'))
  expect(resolve('@/b')).toBe('src/b.ts')
  project.write(standard({ paths: { '@/*': ['./lib/*'] } }))
  await expect.poll(() => resolve('@/a'), { timeout: 60_000 }).toBe('lib/a.ts')
})

test('moduleNameMapper() matches no relative import, built-in or package, whatever the keys', () => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '*': ['./src/*'], '*.svg': ['./icons/*.svg'], '@*': ['./src/*'] } }),
    ...markers('src/a.ts', 'src/path.ts'),
    ...npmPackage('dep'),
    ...npmPackage('@acme/sdk'),
  })
  const expressions = Object.keys(requireHere('unplugin-aliases/jest').moduleNameMapper({ root: project.root })).map(
    source => new RegExp(source),
  )
  const captured = [
    'a',
    'x.svg',
    '@a',
    './a',
    '../x.svg',
    '/x.svg',
    'path',
    'dep',
    '@acme/sdk',
    '@acme/sdk/x.js',
  ].filter(specifier => expressions.some(expression => expression.test(specifier)))
  expect(captured).toEqual(['a', 'x.svg', '@a'])
})
