import { ESLint } from 'eslint'
import importPlugin from 'eslint-plugin-import'
import importX from 'eslint-plugin-import-x'
import { createImportResolver, resolve } from 'unplugin-aliases/eslint'
import { expect, test } from 'vitest'
import { casesFor, writeCase } from '../support/cases.js'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'
import { ODD_FOLDER, standard } from '../support/tools.js'

const reached = (project, specifier, options, importer = 'src/main.ts') => {
  const { found, path } = resolve(specifier, project.path(importer), options)
  return found && path && project.relative(path)
}

test.for(casesFor('node'))('$name', spec => {
  const project = writeCase(spec)
  for (const [importer, specifier, expected] of spec.imports)
    expect(reached(project, specifier, { root: project.root }, importer), specifier).toBe(expected ?? false)
})

test.for([
  ['import', 'import/resolver', importPlugin, 'unplugin-aliases/eslint'],
  ['import-x', 'import-x/resolver', importX, { 'unplugin-aliases/eslint': true }],
  ['import-x', 'import-x/resolver-next', importX, [createImportResolver()]],
])(
  'eslint-plugin-%s with %s: no-unresolved and no-cycle where two packages have @/*',
  async ([name, setting, plugin, resolver]) => {
    const inPackage = folder => ({
      [`${folder}/package.json`]: { name: folder },
      [`${folder}/jsconfig.json`]: tsconfig({ paths: { '@/*': ['./src/*'] } }),
    })
    const project = createProject(
      {
        ...inPackage('shop'),
        ...inPackage('cart'),
        ...npmPackage('dep'),
        'shop/src/a.js': `import b from '@/b'\nexport default b`,
        'shop/src/b.js': `import a from '@/a'\nexport default a`,
        'shop/src/only.js': `import 'dep'\nimport 'node:fs'\nimport 'fs/promises'\nimport './a'\nimport 'absent'`,
        'cart/src/a.js': `import b from '@/b'\nexport default b`,
        'cart/src/b.js': `import '@/only'\nexport default 1`,
      },
      { install: ['unplugin-aliases'] },
    )
    const overrideConfig = {
      plugins: { [name]: plugin },
      settings: { [setting]: resolver },
      rules: { [`${name}/no-unresolved`]: 'error', [`${name}/no-cycle`]: 'error' },
    }
    const results = await new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig }).lintFiles([
      'shop',
      'cart',
    ])
    expect(
      results
        .flatMap(({ filePath, messages }) =>
          messages.map(({ ruleId, line }) => `${project.relative(filePath)}:${line} ${ruleId}`),
        )
        .sort(),
    ).toEqual([
      `cart/src/b.js:1 ${name}/no-unresolved`,
      `shop/src/a.js:1 ${name}/no-cycle`,
      `shop/src/b.js:1 ${name}/no-cycle`,
      `shop/src/only.js:5 ${name}/no-unresolved`,
    ])
  },
)

test('finds relative paths, built-ins, packages and modules that hold only types', () => {
  const project = createProject(
    {
      'package.json': { imports: { '#shape': { types: './src/types.d.ts' }, '#hidden': null } },
      ...standard({ customConditions: ['source'] }),
      ...markers(
        'src/a.ts',
        'src/look.css',
        ...['esm.js', 'cjs.js', 'web.js', 'src.ts'].map(file => `node_modules/dual/${file}`),
      ),
      'node_modules/dual/package.json': {
        exports: {
          '.': { import: './esm.js', require: './cjs.js' },
          './web': { browser: './web.js' },
          './own': { source: './src.ts' },
        },
      },
      'src/types.d.ts': '',
      'src/modern.d.mts': '',
      'src/model/index.d.ts': '',
      'node_modules/typed/package.json': { main: '', types: 'main.d.ts' },
      'node_modules/typed/main.d.ts': '',
      'node_modules/@types/acme__sdk/index.d.ts': '',
    },
    { folder: ODD_FOLDER },
  )
  const expected = {
    './a.js': 'src/a.ts',
    './look.css?inline': 'src/look.css',
    '@/a?raw': 'src/a.ts',
    fs: null,
    'node:test': null,
    'https://example.com/a.js': null,
    dual: 'node_modules/dual/esm.js',
    'dual/web': 'node_modules/dual/web.js',
    'dual/own': 'node_modules/dual/src.ts',
    '@/types': 'src/types.d.ts',
    '@/types.js': 'src/types.d.ts',
    './types': 'src/types.d.ts',
    './types.ts': 'src/types.d.ts',
    './types.tsx': 'src/types.d.ts',
    './types.d.ts': 'src/types.d.ts',
    '@/types.ts': 'src/types.d.ts',
    './modern.mts': 'src/modern.d.mts',
    './types.mts': false,
    '@/model': 'src/model/index.d.ts',
    '#shape': 'src/types.d.ts',
    typed: 'node_modules/typed/main.d.ts',
    '@acme/sdk': 'node_modules/@types/acme__sdk/index.d.ts',
    './gone': false,
    '@/gone': false,
    'node:gone': false,
    'dual/esm.js': false,
    '#hidden': false,
  }
  expect(Object.fromEntries(Object.keys(expected).map(specifier => [specifier, reached(project, specifier)]))).toEqual(
    expected,
  )
  expect(reached(project, 'dual', { moduleSystem: 'require' })).toBe('node_modules/dual/cjs.js')
})

test('a long-lived process sees new files, deleted files, new packages and config edits', () => {
  const project = createProject(standard())
  const all = () => ['@/a', './a', 'dep'].map(specifier => reached(project, specifier, { root: project.root }))
  expect(all()).toEqual([false, false, false])
  project.write({ ...markers('src/a.ts', 'lib/a.ts'), ...npmPackage('dep') })
  expect(all()).toEqual(['src/a.ts', 'src/a.ts', 'node_modules/dep/index.js'])
  project.write(standard({ paths: { '@/*': ['./lib/*'] } }))
  project.remove('src/a.ts')
  project.remove('node_modules/dep')
  expect(all()).toEqual(['lib/a.ts', false, false])
})

test("a package's stored options apply to its files, wherever ESLint runs", () => {
  const stored = target => ({ 'unplugin-aliases': { alias: { '~': target } } })
  const project = createProject({
    'shop/package.json': stored('./src'),
    'cart/package.json': stored('./lib'),
    ...markers('shop/src/a.js', 'cart/lib/a.js'),
  })
  expect(['shop/main.js', 'cart/main.js'].map(importer => reached(project, '~/a', null, importer))).toEqual([
    'shop/src/a.js',
    'cart/lib/a.js',
  ])
})

test('a broken config is an error, not a miss, until it is mended', () => {
  const project = createProject({ 'tsconfig.json': '{ "compilerOptions": ', ...markers('src/a.ts') })
  expect(() => reached(project, '@/a', { root: project.root })).toThrow(/tsconfig\.json:1:\d+: Invalid JSON/)
  project.write(standard())
  expect(reached(project, '@/a', { root: project.root })).toBe('src/a.ts')
})
