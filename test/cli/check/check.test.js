import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { check } from '../../../src/cli/check/check.ts'
import { Workspace } from '../../../src/project/workspace.ts'
import { nodeSystem } from '../../../src/core/disk/system.ts'
import { markers, npmPackage, tsconfig } from '../../support/project.js'
import { importing, setUp, withAlias } from '../support.js'

function run(files, options, ...args) {
  const { status, stdout, stderr } = setUp(files, options).cli('check', '--json', ...args)
  expect(stderr).toBe('')
  const findings = JSON.parse(stdout)
  return {
    status,
    findings,
    codes: findings.map(({ code }) => code),
    about: code =>
      findings
        .filter(finding => finding.code === code)
        .map(({ message }) => message)
        .join('\n'),
  }
}

test('a finding has a code, a place and a fix, as JSON and as text', () => {
  const files = {
    'tsconfig.json': withAlias(),
    'src/button.ts': '',
    'src/main.ts': `// é\r\n\r\nimport a from '@/buton'`,
  }
  expect(run(files)).toMatchObject({ status: 1 })
  expect(run(files).findings).toEqual([
    {
      code: 'unresolved-import',
      severity: 'error',
      file: 'src/main.ts',
      line: 3,
      column: 15,
      message:
        '"@/buton" reaches no file through paths "@/*" -> "./src/*" in tsconfig.json:7:7. Did you mean src/button.ts?',
    },
  ])
  expect(setUp(files).cli('check').stdout).toMatch(
    /^src\/main.ts:3:15 error unresolved-import\n.*\n {2}fix: Did you mean src\/button.ts\?\n\n1 error and 0 warnings in 2 files.\n$/,
  )
})

test('a config that does not parse exits with 2', () => {
  expect(setUp({ 'tsconfig.json': '{\n"a" 1}', 'a.ts': '' }).cli('check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('tsconfig.json:2:5: Invalid JSON'),
  })
})

describe('the mistakes of tutorials', () => {
  test('baseUrl doubles the folder', () => {
    const { status, about } = run({
      'tsconfig.json': tsconfig({ baseUrl: './src', paths: { '@button': ['./src/button'] } }),
      'src/button.ts': '',
      'src/a.ts': importing('@button'),
    })
    expect(status).toBe(1)
    for (const code of ['unresolved-import', 'missing-target'])
      expect(about(code)).toContain('doubles the folder. Change the target to "./button".')
  })

  test('"_" stands where "*" belongs', () => {
    const { codes, about } = run({
      'tsconfig.json': tsconfig({ paths: { '@ui/_': ['./src/ui/_'] } }),
      'src/ui/b.ts': '',
      'src/a.ts': importing('@ui/b'),
    })
    expect(codes).toEqual(['unresolved-import', 'invalid-pattern'])
    for (const code of codes) expect(about(code)).toContain('Declare it as "@ui/*": ["./src/ui/*"].')
  })

  test.each([
    ['@/utils/math', '@utils/math'],
    ['~utils/math', '@utils/math'],
    ['@utlis/math', '@utils/math'],
    ['@utils', '@utils/index'],
  ])('%s is meant as %s', (written, meant) => {
    const { status, codes, about } = run({
      'tsconfig.json': tsconfig({ paths: { '@utils/*': ['./src/utils/*'] } }),
      ...markers('src/utils/math.ts', 'src/utils/index.ts'),
      'src/a.ts': importing(written),
    })
    expect([status, codes]).toEqual([1, ['unresolved-import']])
    expect(about('unresolved-import')).toContain(`Import "${meant}" instead.`)
  })

  test('the extension is doubled', () => {
    const { about } = run({
      'package.json': { imports: { '#lib/*': './lib/*.js' } },
      'lib/sum.js': '',
      'a.js': importing('#lib/sum.js'),
    })
    expect(about('unresolved-import')).toContain(
      'doubles the extension. Import "#lib/sum" instead, or change the target to "./lib/*".',
    )
  })
})

test.each([
  [{ 'tsconfig.json': tsconfig({ paths: { '@/*/*': ['./*'] } }) }, 'more than one "*"'],
  [{ 'tsconfig.json': tsconfig({ paths: { '@/*': './*' } }) }, 'must map to a list'],
  [{ 'tsconfig.json': tsconfig({ paths: { '@/': ['./*'] } }) }, 'Declare it as "@/*": ["./*"].'],
  [{ 'package.json': { imports: { '@lib/*': './*' } } }, 'Declare it as "#lib/*": "./*".'],
  [{ 'package.json': { imports: { '#a/*': 'src/*' } }, 'src/a.js': '' }, 'Declare it as "#a/*": "./src/*".'],
  [{ 'package.json': { imports: { '#a': '../a.js' } } }, 'Declare it in "paths"'],
])('an invalid pattern is an error: %j', (files, message) => {
  const { status, about } = run(files)
  expect(status).toBe(1)
  expect(about('invalid-pattern')).toContain(message)
})

describe('case', () => {
  const files = {
    'tsconfig.json': withAlias(),
    'src/ui/Button.tsx': '',
    'src/Types.d.ts': '',
    'src/a.ts': importing('@/ui/button', '@/UI/Button.js', './ui/button', '@/types', '@/ui/Button'),
  }
  const meant = ['@/ui/Button', '@/ui/Button.js', './ui/Button', '@/Types']

  test('is told from a missing file', () => {
    expect(run(files).findings.map(({ code, message }) => [code, /Import "(.*)"/.exec(message)[1]])).toEqual(
      meant.map(name => ['case-mismatch', name]),
    )
  })

  test('is found on a disk that ignores it', () => {
    const { root } = setUp(files)
    const spelled = file =>
      file.length <= root.length
        ? file
        : path.join(spelled(path.dirname(file)), sibling(spelled(path.dirname(file)), path.basename(file)))
    const sibling = (folder, name) =>
      (fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() &&
        fs.readdirSync(folder).find(entry => entry.toLowerCase() === name.toLowerCase())) ||
      name
    const system = {
      ...nodeSystem,
      ignoresCase: true,
      ...Object.fromEntries(
        ['list', 'stat', 'read', 'realpath'].map(name => [name, file => nodeSystem[name](spelled(file))]),
      ),
    }
    expect(check(new Workspace({ root, system })).findings.map(({ code, fix }) => [code, fix.specifier])).toEqual(
      meant.map(name => ['case-mismatch', name]),
    )
  })
})

test('warnings alone exit with 0', () => {
  const { status, findings } = run({
    'package.json': { dependencies: { config: '1' }, imports: { '#a/*': './lib/*.js', '#b/*': './src/*.js' } },
    'tsconfig.json': tsconfig(
      {
        baseUrl: '.',
        paths: { '@gen/*': ['gen/*'], '@idle/*': ['src/*'], config: ['src/a'], '#a/*': ['src/*'], '#b/*': ['src/*'] },
      },
      { extends: './absent.json' },
    ),
    '.gitignore': 'gen',
    'src/a.ts': importing('@gen/api', 'config', '#a/a', '#b/a'),
    'src/broken.ts': '\nlet = = 1',
    'lib/a.js': '',
  })
  expect(status).toBe(0)
  expect(
    findings.map(({ severity, code, message }) => `${severity} ${code} ${/"(.*?)"/.exec(message)?.[1] ?? ''}`),
  ).toEqual([
    'warning skipped-file ',
    'warning deprecated-base-url baseUrl',
    'warning missing-target @gen/*',
    'warning unused-alias @idle/*',
    'warning hides-package config',
    'warning conflicting-sources #a/*',
    'warning missing-config extends',
  ])
})

test.each([
  [
    'an asset, whatever is declared for its kind',
    { 'tsconfig.json': withAlias(), 'src/env.d.ts': 'declare module "*.svg"' },
    '@/logo.svg',
  ],
  ['a source, though compiled files are ignored', { 'tsconfig.json': withAlias(), '.gitignore': '*.js' }, '@/gone.js'],
  [
    'a file in a folder that was generated',
    { 'tsconfig.json': withAlias(), '.gitignore': 'gen', 'src/gen/a.ts': '' },
    '@/gen/b',
  ],
  ['a file under baseUrl', { 'tsconfig.json': tsconfig({ baseUrl: 'src' }), 'src/ui/b.ts': '' }, 'ui/gone'],
  ['a key of imports', {}, '#gone'],
  ['a key that null blocks', { 'package.json': { imports: { '#a': null } } }, '#a'],
])('misses %s', (_, files, specifier) => {
  expect(run({ ...files, 'src/a.ts': importing(specifier) }).about('unresolved-import')).toContain(
    JSON.stringify(specifier),
  )
})

describe('a healthy project has no findings', () => {
  test.each(
    Object.entries({
      'assets, queries, packages and virtual modules': {
        'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '*': ['./src/*'], '@*': ['./src/*'] } }),
        ...markers('src/logo.svg', 'src/w.ts', 'src/Card.vue', 'src/Map.ios.tsx'),
        ...npmPackage('@scope/dep'),
        'src/a.ts': importing(
          '@/logo.svg?raw',
          '@/logo.svg#icon',
          '@/w?worker',
          '@/Card',
          '@/Map',
          'w',
          '@w',
          '@scope/dep',
          '@theme/Layout',
          'virtual:pwa',
          '~icons/mdi/home',
          '$app/stores',
          'uno.css',
          'fs',
          'node:test',
          'raw-loader!@/x',
          './$types',
        ),
      },
      'modules that are only types': {
        'package.json': { imports: { '#t': { types: './src/t.d.ts' }, '#u/*': './src/*.d.ts' } },
        'tsconfig.json': withAlias({ paths: { '@/*': ['./src/*'], exact: ['./src/t.d.ts'] } }),
        'src/t.d.ts': 'declare module "@/virtual" {}\ndeclare module "@/made/*" {}',
        'src/folder/index.d.ts': '',
        'src/m.d.mts': '',
        'src/typed/package.json': { types: 'main.d.ts' },
        'src/typed/main.d.ts': '',
        'src/a.ts': importing(
          '@/t',
          '@/t.js',
          '@/t.d',
          '@/folder',
          '@/m.mjs',
          '@/typed',
          'exact',
          '#t',
          '#u/t',
          '@/virtual',
          '@/made/x',
        ),
      },
      'loads that may fail, and other conditions': {
        'package.json': { imports: { '#env': { browser: './src/a.js' } } },
        'jsconfig.json': withAlias(),
        'src/a.js': `${importing('#env')}try { require('@/local') } catch {}\njest.mock('@/fake', () => 1, { virtual: true })`,
      },
      'aliases used only by styles, templates, globs and computed names': {
        'tsconfig.json': tsconfig({
          paths: Object.fromEntries(['css', 'vue', 'glob', 'lazy'].map(name => [`@${name}/*`, ['./src/*']])),
        }),
        'src/a.scss': '@use "@css/b";',
        'src/_b.scss': '',
        'src/A.vue': '<template><img src="@vue/b.png"></template>',
        'src/a.ts': 'import.meta.glob("@glob/*.ts"); import(`@lazy/${name}.ts`)',
      },
      "an alias in the bundler's own config": {
        'tsconfig.json': withAlias(),
        'vite.config.ts': 'export default { resolve: { alias: { "~": "/src" } } }',
        'src/a.ts': importing('~/a', '@/a'),
      },
      'a monorepo whose packages have their own aliases and options': {
        'tsconfig.json': { files: [], references: [{ path: 'a' }] },
        'a/package.json': { name: 'a', dependencies: { b: 'workspace:*' } },
        'a/tsconfig.json': withAlias({ paths: { '@/*': ['./src/*'], b: ['../b/src/two.ts'] } }),
        'a/src/one.ts': importing('@/one', 'b'),
        'b/package.json': { name: 'b', 'unplugin-aliases': { alias: { '~': './src' } } },
        'b/tsconfig.json': withAlias(),
        'b/src/two.ts': importing('@/two', '~/two'),
      },
      'ignored, built and installed files': {
        'tsconfig.json': withAlias({ outDir: 'out' }),
        '.gitignore': '/tmp\n*.gen.ts',
        'src/.gitignore': 'local.ts\n!kept.gen.ts',
        'src/kept.gen.ts': importing('@/kept.gen'),
        ...Object.fromEntries(
          ['tmp/a.ts', 'src/a.gen.ts', 'src/local.ts', 'out/a.js', 'src/node_modules/a/a.js'].map(name => [
            name,
            importing('@/gone'),
          ]),
        ),
      },
    }),
  )('%s', (_, files) => {
    expect(run(files)).toMatchObject({ status: 0, findings: [] })
  })
})

test('what a build has yet to generate is no error', () => {
  const { status, codes } = run({
    'tsconfig.json': withAlias({}, { extends: './.nuxt/tsconfig.json' }),
    '.gitignore': 'src/gen/\nsrc/kept/*\n*.gen.ts\n.nuxt',
    'src/kept/.gitkeep': '',
    'src/a.ts': importing('@/gen', '@/gen/a', '@/gen/b', '@/kept/a', '@/routes.gen', '#app', '~/a'),
  })
  expect([status, codes]).toEqual([0, ['missing-target', 'missing-target', 'missing-target', 'missing-config']])
})

test('paths narrow the sources, and then no alias is called unused', () => {
  const files = {
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./*'], '~/*': ['./*'] } }),
    'env.d.ts': 'declare module "@/made"',
    'a/a.ts': importing('@/gone', '@/made'),
    'b/b.ts': importing('~/gone'),
  }
  expect(run(files, {}, 'a').findings.map(({ file }) => file)).toEqual(['a/a.ts'])
})
