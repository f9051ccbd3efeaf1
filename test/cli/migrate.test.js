import { describe, expect, test } from 'vitest'
import { markers, npmPackage, tsconfig } from '../support/project.js'
import { importing, setUp, withAlias } from './support.js'

/** What the imports of one file become. A second run must find nothing to do. */
function migrate(name, files, specifiers, file = 'src/deep/main.ts') {
  const project = setUp({ 'tsconfig.json': withAlias(), ...files, [file]: importing(...specifiers) })
  const { stderr } = project.ok('migrate', name, '--write')
  expect(project.ok('migrate', name).stdout).toBe('')
  return { ...project, stderr, names: project.read(file).match(/(?<=').*(?=')/g) }
}

test('prints a diff that git applies, and writes only with --write', () => {
  const files = {
    'tsconfig.json': withAlias(),
    'src/a.ts': '',
    'src/deep/b.ts': `\uFEFFimport "../a" // '../a'\r\nlet text = '../a'`,
    'src/deep/broken.ts': 'import "../a"; let = = 1',
  }
  const [patched, written] = [setUp(files), setUp(files)]
  const before = patched.snapshot()
  const { stdout, stderr } = patched.ok('migrate', 'to-aliases')
  expect(patched.snapshot()).toEqual(before)
  expect(stderr).toMatch(/src\/deep\/broken.ts:1:\d+: Skipped, because it does not parse/)
  patched.shell('git -c core.autocrlf=false apply --whitespace=nowarn', stdout)
  written.ok('migrate', 'to-aliases', '--write')
  expect(written.read('src/deep/b.ts')).toBe(`\uFEFFimport "@/a" // '../a'\r\nlet text = '../a'`)
  expect(written.snapshot()).toEqual(patched.snapshot())
})

test('--check writes nothing, and exits with 1 until nothing is left to change', () => {
  const project = setUp({ 'tsconfig.json': withAlias(), 'src/a.ts': '', 'src/deep/b.ts': importing('../a') })
  const before = project.snapshot()
  expect(project.cli('migrate', 'to-aliases', '--check').status).toBe(1)
  expect(project.snapshot()).toEqual(before)
  project.ok('migrate', 'to-aliases', '--write')
  expect(project.cli('migrate', 'to-aliases', '--check').status).toBe(0)
})

describe('to-aliases', () => {
  test('takes the most specific alias, keeps each ending, and leaves "./"', () => {
    const paths = { '@/*': ['./src/*'], '@ui/*': ['./src/ui/*'], '@config': ['./src/config.ts'] }
    const files = {
      'tsconfig.json': tsconfig({ baseUrl: '.', paths }),
      'src/t.d.ts': '',
      ...markers(
        'src/ui/b.tsx',
        'src/ui/index.ts',
        'src/config.ts',
        'src/a.svg',
        'src/deep/c.ts',
        'src/index.ts',
        'far.ts',
      ),
    }
    expect(
      migrate('to-aliases', files, [
        '../ui/b',
        '../ui/b.js',
        '../ui',
        '../config',
        '../a.svg?raw',
        '../t',
        '..',
        './c',
        '../../far',
      ]).names,
    ).toEqual(['@ui/b', '@ui/b.js', '@/ui', '@config', '@/a.svg?raw', '@/t', '@/index', './c', '../../far'])
  })

  test('spells out what Node needs for "imports", and keeps clear of conditions', () => {
    const imports = {
      '#lib/*': './src/lib/*.js',
      '#src/*': './src/*',
      '#db': { browser: './src/web.js', default: './src/db.js' },
    }
    const files = {
      'package.json': { imports },
      'tsconfig.json': tsconfig({ baseUrl: '.' }),
      ...markers('src/lib/a.ts', 'src/b/index.ts', 'src/db.ts', 'src/web.ts'),
    }
    expect(migrate('to-aliases', files, ['../lib/a.js', '../b', '../db']).names).toEqual([
      '#lib/a',
      '#src/b/index.js',
      '#src/db.js',
    ])
  })

  test('leaves and reports what would reach another file, or none', () => {
    const files = {
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./first/*', './src/*'] } }),
      ...markers('first/a.ts', 'src/a.ts', 'src/twin.ts', 'src/twin.js'),
    }
    const { names, stderr } = migrate('to-aliases', files, ['../a', '../gone', '../twin.js'])
    expect(names).toEqual(['../a', '../gone', '../twin.js'])
    expect(stderr).toMatch(
      /main.ts:1:8: "..\/a" is left, because no new name.*\n.*reaches no file.*\n.*hosts choose differently/,
    )
  })

  test("uses baseUrl where there is nothing else, and spares a tool's config", () => {
    expect(
      migrate('to-aliases', { 'tsconfig.json': tsconfig({ baseUrl: 'src' }), 'src/a.ts': '' }, ['../a']).names,
    ).toEqual(['a'])
    expect(
      migrate('to-aliases', { 'src/a.ts': '', 'app/package.json': {} }, ['../src/a'], 'app/vite.config.ts').names,
    ).toEqual(['../src/a'])
  })
})

describe('to-relative', () => {
  test('keeps each ending, and tells a file from a folder of its name', () => {
    const files = {
      'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '@config': ['./src/config.ts'] } }),
      'src/t.d.ts': '',
      ...markers('src/a/index.ts', 'src/config.ts', 'src/deep.ts', 'src/deep/index.ts', 'src/a.css'),
    }
    expect(
      migrate('to-relative', files, [
        '@/a',
        '@/a/index.js',
        '@config',
        '@/deep',
        '@/deep/index',
        '@/t',
        '@/a.css?inline',
      ]).names,
    ).toEqual(['../a', '../a/index.js', '../config', '../deep', './index', '../t', '../a.css?inline'])
  })

  test('leaves packages and conditions, and gives Node its extension', () => {
    const files = {
      'package.json': { imports: { '#lib/*': './src/*.js', '#db': { browser: './src/a.js', default: './src/b.js' } } },
      'tsconfig.json': { compilerOptions: { paths: { '*': ['./types/*'] } } },
      'types/dep.d.ts': '',
      ...markers('src/a.js', 'src/b.js'),
      ...npmPackage('dep'),
    }
    const { names, stderr } = migrate('to-relative', files, ['#lib/a', '#db', 'dep'])
    expect(names).toEqual(['../a.js', '#db', 'dep'])
    expect(stderr).toContain('"#db" is left')
  })

  test('edits every kind of specifier, in components too', () => {
    const code = name => ({
      'src/a.ts': `import a = require('${name}'); type B = import("${name}").B; declare module '${name}' {}; vi.mock('${name}'); import(\`${name}/\${a}.js\`)`,
      'src/c.js': `/** @type {import('${name}').B} */ const b = <p>{require('${name}')} '@/b'</p>`,
      'src/D.vue': `<template>é '@/b'</template><script setup lang="ts">import b from '${name}'</script>`,
      'src/E.svelte': `<script>import b from '${name}'</script>{'@/b'}`,
    })
    const project = setUp({ 'tsconfig.json': withAlias(), 'src/b/index.ts': '', ...code('@/b') })
    project.ok('migrate', 'to-relative', '--write')
    for (const [file, text] of Object.entries(code('./b'))) expect(project.read(file)).toBe(text)
  })
})

describe('add-extensions', () => {
  const files = {
    'src/t.d.ts': '',
    ...markers(
      'src/a.ts',
      'src/b/index.tsx',
      'src/c.mts',
      'src/d.json',
      'src/e.service.ts',
      'src/F.vue',
      'src/index.ts',
    ),
    ...npmPackage('dep'),
  }

  test('writes the name that the compiled file has', () => {
    const config = tsconfig({ jsx: 'react-jsx', paths: { '@/*': ['./src/*'], '@a': ['./src/a'] } })
    const { names, stderr } = migrate('add-extensions', { ...files, 'tsconfig.json': config }, [
      '../a?x',
      '../b',
      '../b/',
      '../c',
      '../d',
      '../e.service',
      '../F',
      '../t',
      '..',
      '@/b',
      '@a',
      '../a.js',
      'dep',
      '../gone',
    ])
    expect(names).toEqual([
      '../a.js?x',
      '../b/index.js',
      '../b/index.js',
      '../c.mjs',
      '../d.json',
      '../e.service.js',
      '../F.vue',
      '../t.js',
      '../index.js',
      '@/b/index.js',
      '@a',
      '../a.js',
      'dep',
      '../gone',
    ])
    expect(stderr.match(/".*" is left/g)).toEqual(['"../gone" is left'])
  })

  test('writes .ts where the config asks for it', () => {
    expect(
      migrate('add-extensions', { ...files, 'tsconfig.json': withAlias({ rewriteRelativeImportExtensions: true }) }, [
        '../a',
        '@/a',
      ]).names,
    ).toEqual(['../a.ts', '@/a.js'])
  })
})

test.each(['add-extensions', 'to-imports'])('%s leaves a name that finds a variant per platform', name => {
  const { names, stderr } = migrate(
    name,
    markers('src/a.tsx', 'src/a.web.tsx', 'src/b/index.ts', 'src/b/index.ios.ts'),
    ['@/a', '@/b'],
  )
  expect([names, stderr]).toEqual([['@/a', '@/b'], expect.stringContaining('its variant for each platform')])
})

const quick = { types: [], lib: ['es2022'], skipLibCheck: true }

describe('to-imports', () => {
  test('moves paths, and the compiler agrees', () => {
    const paths = {
      '@/*': ['./src/*'],
      '@ui/*': ['./src/ui/*'],
      config: ['./src/config'],
      '~pkg/*': ['./pkg/*/src'],
      '@idle/*': ['./src/*'],
    }
    const project = migrate(
      'to-imports',
      {
        'package.json': { imports: { '#ui/*': './other/*' } },
        'tsconfig.json': tsconfig({ ...quick, noEmit: true, noUncheckedSideEffectImports: true, paths }),
        'src/t.d.ts': 'export {}',
        'src/note.ts': '// import "@/old"',
        ...markers('src/a/index.ts', 'src/ui/b.ts', 'src/config.ts', 'pkg/x/src/index.ts'),
      },
      ['@/a', '@/t', '@ui/b.js', 'config', '~pkg/x'],
    )
    expect(project.names).toEqual(['#src/a/index.js', '#src/t.js', '#ui2/b.js', '#config', '#pkg/x'])
    expect(project.json('package.json').imports).toEqual({
      '#ui/*': './other/*',
      '#src/*': './src/*',
      '#ui2/*': './src/ui/*',
      '#config': './src/config.js',
      '#pkg/*': './pkg/*/src/index.js',
      '#idle/*': './src/*',
    })
    expect(project.json('tsconfig.json').compilerOptions).not.toHaveProperty('paths')
    project.tsc('typescript')
    project.tsc('ts7')
  })

  test.each(['typescript', 'ts7'])('a project that %s builds for Node then runs as it is', compiler => {
    const project = migrate(
      'to-imports',
      {
        'package.json': { type: 'module' },
        'tsconfig.json': withAlias(
          { ...quick, module: 'nodenext', moduleResolution: undefined, outDir: 'dist' },
          { include: ['src'] },
        ),
        'src/t.d.ts': 'export type T = string',
        'src/a.ts':
          'import type { T } from "@/t.js"\ndeclare const console: { log: (text: T) => void }\nconsole.log("ran")',
      },
      ['@/a.js'],
    )
    project.tsc(compiler)
    expect(project.node(['dist/deep/main.js']).stdout).toBe('ran\n')
  })

  test('keeps each key that something still needs, and says why', () => {
    const paths = Object.fromEntries(
      Object.entries({
        '@css/*': './src/*',
        '@gen/*': './src/*',
        '@gone/*': './src/*',
        '@out/*': '../*',
        '@two/*': ['./src/*', './*'],
        '*': './src/*',
        '@/*': './src/*',
      }).map(([key, targets]) => [key, [targets].flat()]),
    )
    const files = {
      'tsconfig.json': tsconfig({ paths }),
      '.gitignore': 'made.ts',
      'src/made.ts': importing('@gen/a'),
      'src/a.css': '@import "@css/b.css";',
      'src/a.ts': '',
    }
    const project = migrate('to-imports', files, ['@css/a', '@gone/b', '@two/a', 'a', '@/a'])
    expect(project.names).toEqual(['#css/a.js', '@gone/b', '@two/a', 'a', '#src/a.js'])
    expect(Object.keys(project.json('tsconfig.json').compilerOptions.paths)).toEqual(Object.keys(paths).slice(0, -1))
    for (const text of [
      'src/a.css:1:9: "@css/*"',
      'src/made.ts:1:8: "@gen/*"',
      '"@gone/b" is left',
      "out of the importer's package",
      'several targets',
      'cannot match every name',
    ])
      expect(project.stderr).toContain(text)
  })

  test("gives each package its own entry, and does not uncover a base's paths", () => {
    const project = migrate(
      'to-imports',
      {
        'tsconfig.json': tsconfig({ paths: { '*': ['./*'] } }),
        ...Object.fromEntries(
          ['a', 'b'].flatMap(name => [
            [`${name}/package.json`, {}],
            [`${name}/tsconfig.json`, withAlias({}, { extends: '../tsconfig.json' })],
            [`${name}/src/x.ts`, importing('@/x')],
          ]),
        ),
      },
      [],
    )
    for (const name of ['a', 'b']) {
      expect([
        project.json(`${name}/package.json`).imports,
        project.json(`${name}/tsconfig.json`).compilerOptions.paths,
        project.read(`${name}/src/x.ts`),
      ]).toEqual([{ '#src/*': './src/*' }, {}, importing('#src/x.js')])
    }
  })

  test('changes nothing where TypeScript would not read "imports"', () => {
    const { names, stderr } = migrate(
      'to-imports',
      { 'tsconfig.json': withAlias({ moduleResolution: 'Node' }), 'src/a.ts': '' },
      ['@/a'],
    )
    expect([names, stderr]).toEqual([['@/a'], expect.stringContaining('Set "moduleResolution"')])
  })
})

describe('drop-base-url', () => {
  test('rebases the targets and keeps the comments, and TypeScript 7 agrees', () => {
    const config = (...lines) =>
      `{\n  "compilerOptions": {\n    "noEmit": true, "types": [],\n    // Where names start.\n${lines.map(line => `    ${line}\n`).join('')}  },\n}\n`
    const project = migrate(
      'drop-base-url',
      {
        'tsconfig.json': config(
          '"baseUrl": "src",',
          '"paths": {',
          '  "@/*": ["*", /* old */ "../lib/*"] // ours',
          '},',
        ),
        ...markers('src/a.ts', 'lib/b.ts'),
      },
      ['@/a', '@/b', 'a'],
    )
    expect(project.read('tsconfig.json')).toBe(
      config('"paths": {', '  "@/*": ["./src/*", /* old */ "./lib/*"], // ours', '  "*": ["./src/*"]', '},'),
    )
    project.tsc('ts7')
  })

  test('adds no catch-all that no import needs', () => {
    const project = migrate(
      'drop-base-url',
      {
        'tsconfig.json': tsconfig({ baseUrl: '.', paths: { '@/*': ['src/*'] } }),
        'src/a.ts': '',
        ...npmPackage('dep'),
      },
      ['@/a', 'dep'],
    )
    expect(project.json('tsconfig.json')).toEqual(withAlias())
  })

  test('follows what configs inherit', () => {
    const project = migrate(
      'drop-base-url',
      {
        'tsconfig.json': { files: [] },
        'base.json': { compilerOptions: { baseUrl: '.', paths: { '@/*': ['src/*'] } } },
        'node_modules/preset/tsconfig.json': { compilerOptions: { baseUrl: '../../lib' } },
        'own-paths/tsconfig.json': { extends: '../base.json', compilerOptions: { paths: { '~/*': ['lib/*'] } } },
        'own-paths/a.ts': importing('~/b'),
        'own-base/tsconfig.build.json': { extends: '../base.json', compilerOptions: { baseUrl: '.' } },
        'installed/tsconfig.json': { extends: 'preset' },
        'installed/a.ts': importing('b'),
        'lib/b.ts': '',
      },
      [],
    )
    expect(
      ['base.json', 'own-paths/tsconfig.json', 'own-base/tsconfig.build.json', 'installed/tsconfig.json'].map(
        name => project.json(name).compilerOptions,
      ),
    ).toEqual([
      { paths: { '@/*': ['./src/*'] } },
      { paths: { '~/*': ['../lib/*'] } },
      { paths: { '@/*': ['./src/*'] } },
      { baseUrl: null, paths: { '*': ['../lib/*'] } },
    ])
  })

  test('writes nothing if an import would reach another file', () => {
    // Without `baseUrl` the inner config declares no aliases, and the script that it does not include falls to the outer one.
    const project = setUp({
      'tsconfig.json': tsconfig({ paths: { dep: ['./own.ts'] } }, { files: [] }),
      'own.ts': '',
      'in/tsconfig.json': tsconfig({ baseUrl: '.' }, { files: [] }),
      'in/a.ts': importing('dep'),
      ...npmPackage('dep'),
    })
    const before = project.snapshot()
    expect(project.cli('migrate', 'drop-base-url', '--write')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('in/a.ts:1:8: "dep" would no longer reach the same file'),
    })
    expect(project.snapshot()).toEqual(before)
  })
})
