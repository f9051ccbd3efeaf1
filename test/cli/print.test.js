// Each format is handed to the tool that it is for.
import path from 'node:path'
import { expect, test } from 'vitest'
import { markers, npmPackage, packageFolder, tsconfig } from '../support/project.js'
import { setUp } from './support.js'

const REACHED = {
  '@/a': 'src/a.js',
  '@/ui/b': 'design/b.js',
  '@config': 'src/config/index.js',
  '@page/home': 'pages/home/main.js',
  '~/a': 'src/a.js',
  'lib/c': 'base/lib/c.js',
  '#own': 'src/a.js',
  renamed: 'node_modules/dep/index.js',
  dep: 'node_modules/dep/index.js',
}

const FILES = {
  'package.json': {
    imports: { '#own': './src/a.js' },
    'unplugin-aliases': { alias: { '~': './src', renamed$: 'dep' } },
  },
  'jsconfig.json': tsconfig({
    baseUrl: 'base',
    paths: {
      '@/*': ['../src/*'],
      '@/ui/*': ['../absent/*', '../design/*'],
      '@config': ['../src/config'],
      '@page/*': ['../pages/*/main'],
    },
  }),
  ...markers('src/ui/b.js', ...Object.values(REACHED)),
  ...npmPackage('dep'),
  'src/main.js': `${Object.keys(REACHED)
    .map((name, index) => `import m${index} from '${name}'\n`)
    .join('')}console.log(JSON.stringify([${Object.keys(REACHED).map((_, index) => `m${index}.file`)}]))`,
}

test.each([
  [
    'vite',
    `await (await import('vite')).build({ ...config, configFile: false, logLevel: 'error', build: { lib: { entry: 'src/main.js', formats: ['cjs'], fileName: () => 'main.js' } } })`,
  ],
  [
    'webpack',
    `(await import('webpack')).default({ ...config, resolve: { ...config.resolve, tsconfig: false }, mode: 'none', entry: './src/main.js' }, () => {})`,
  ],
])('%s builds with its module and no plugin', (tool, build) => {
  const project = setUp(FILES, { install: [tool], folder: 'my $& app' })
  const { stdout, stderr } = project.ok('print', tool)
  expect(stderr).toContain('"baseUrl" would match packages too')
  project.remove('jsconfig.json')
  project.write({ 'aliases.mjs': stdout, 'build.mjs': `import config from './aliases.mjs'\n${build}` })
  expect(project.node(['build.mjs']).stderr).toBe('')
  expect(JSON.parse(project.node(['dist/main.js']).stdout)).toEqual(Object.values(REACHED))
})

test('Jest runs with its mapper', () => {
  const asCommonJs = Object.fromEntries(Object.values(REACHED).map(file => [file, `exports.file = '${file}'`]))
  const project = setUp({
    ...FILES,
    ...asCommonJs,
    'a.test.js': `test.each(${JSON.stringify(Object.entries(REACHED))})('%s', (name, file) => expect(require(name).file).toBe(file))`,
  })
  const { stdout } = project.ok('print', 'jest')
  expect(stdout).not.toContain(path.basename(project.dir))
  project.write({ 'jest.config.json': { ...JSON.parse(stdout), transform: {} } })
  expect(project.node([path.join(packageFolder('jest'), 'bin/jest.js'), '-i']).stderr).toContain('9 passed, 9 total')
})

test('TypeScript reads the tsconfig', () => {
  const project = setUp(FILES)
  const { paths } = JSON.parse(project.ok('print', 'tsconfig').stdout).compilerOptions
  expect(paths).toMatchObject({ '~/*': ['./src/*'], renamed: ['./node_modules/dep'], '*': ['./base/*'] })
  project.write({
    'tsconfig.json': tsconfig(
      { paths, checkJs: true, allowJs: true, noEmit: true, strict: false, types: [] },
      { files: ['src/main.js'] },
    ),
  })
  project.tsc('ts7')
})

test('Node reads the imports, whose keys had to change', () => {
  const project = setUp(FILES)
  const { stdout, stderr } = project.ok('print', 'imports')
  expect(stderr).toContain('"@/*" is not a valid key here, and became "#src/*"')
  project.write({ 'package.json': { type: 'module', ...JSON.parse(stdout) } })
  const script = 'for (const name of process.argv.slice(1)) console.log((await import(name)).default.file)'
  expect(
    project
      .node(['--input-type=module', '-e', script, '#src/a.js', '#config', '#own', '#lib/c.js', '#ui/b.js'])
      .stdout.trim()
      .split('\n'),
  ).toEqual(['src/a.js', 'src/config/index.js', 'src/a.js', 'base/lib/c.js', 'design/b.js'])
})

test('the import map says what it cannot express, and cannot end its <script>', () => {
  const project = setUp({
    ...FILES,
    'package.json': {
      imports: { '#env': { browser: './src/a.js', default: './src/main.js' } },
      'unplugin-aliases': { alias: { renamed$: 'dep', '</script>$': './src/a.js' } },
    },
  })
  const { stdout, stderr } = project.ok('print', 'importmap')
  expect(JSON.parse(stdout).imports).toMatchObject({
    '@/': './src/',
    '@/a': './src/a.js',
    '#env': './src/a.js',
    '@page/home': './pages/home/main.js',
    '</script>': './src/a.js',
  })
  expect(stdout).not.toContain('<')
  for (const text of [
    'the package "dep", which has no URL',
    '"#env" depends on conditions',
    '"@page/*" does not map a folder',
  ])
    expect(stderr).toContain(text)
})

test('a fallback that Vite cannot try is named', () => {
  const { stderr } = setUp({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./a/*', './b/*'] } }),
    ...markers('a/x.js', 'b/y.js'),
  }).ok('print', 'vite')
  expect(stderr).toBe('"@/*" has fallback targets. Only the first is printed.\n')
})
