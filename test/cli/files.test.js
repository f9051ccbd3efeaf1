// Files as people save them, and machines that misbehave.
import fs from 'node:fs'
import { describe, expect, test } from 'vitest'
import { tsconfig } from '../support/project.js'
import { command, importing, SAVED_AS, setUp, withAlias } from './support.js'

const onPosix = test.skipIf(process.platform === 'win32')

test.each(Object.keys(SAVED_AS))('sources, configs and output in %s change only where they must', form => {
  const save = files => Object.fromEntries(Object.entries(files).map(([name, text]) => [name, SAVED_AS[form](text)]))
  const source = name => `// café ©\nconst é = 'é'; import "${name}" /* ÿ */\n`
  const config = lines =>
    `{\n\t// café\n\t"compilerOptions": {\n${lines}\t\t"outDir": "dist", "rootDir": "src", "moduleResolution": "bundler", "noEmit": true\n\t}\n}\n`
  const project = setUp(
    save({
      'package.json': '{\n  "name": "app"\n}\n',
      'tsconfig.json': config('\t\t"baseUrl": "src",\n\t\t"paths": { "@/*": ["*"] },\n'),
      'src/a.ts': source('@/a'),
      'dist/a.js': source('@/a'),
    }),
  )
  expect(JSON.parse(project.ok('check', '--json').stdout)).toMatchObject([
    { code: 'deprecated-base-url', line: 4, column: 3 },
  ])
  project.ok('rewrite')
  project.ok('migrate', 'drop-base-url', '--write')
  project.ok('migrate', 'to-imports', '--write')
  const expected = {
    'package.json': '{\n  "name": "app",\n  "imports": {\n    "#src/*": "./src/*"\n  }\n}\n',
    'tsconfig.json': config(''),
    'src/a.ts': source('#src/a.js'),
    'dist/a.js': source('./a.js'),
  }
  for (const [name, bytes] of Object.entries(save(expected))) expect(project.bytes(name), name).toEqual(bytes)
})

test('a name that a legacy code page may not hold is written as escapes', () => {
  const project = setUp({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./源/*'] } }),
    '源/a.ts': '',
    'b.ts': Buffer.from('import "@/a" // \xE9', 'latin1'),
  })
  project.ok('migrate', 'to-relative', '--write')
  expect(project.bytes('b.ts').toString('latin1')).toBe('import "./\\u6e90/a" // \xE9')
})

test('empty files and repeated keys mean what they do to TypeScript', () => {
  const project = setUp({
    'package.json': '',
    'empty/tsconfig.json': '',
    'empty/a.ts': '',
    'tsconfig.json':
      '{ "compilerOptions": { "moduleResolution": "bundler", "baseUrl": "old", "baseUrl": "src" }, "compilerOptions": { "paths": { "@/*": ["old/*"], "@/*": ["*"] } } }',
    'src/a.ts': importing('@/a'),
  })
  project.ok('migrate', 'drop-base-url', '--write')
  expect(project.read('tsconfig.json')).not.toContain('baseUrl')
  expect(project.read('tsconfig.json')).toContain('"@/*": ["./src/*"]')
  project.ok('migrate', 'to-imports', '--write')
  expect(project.json('package.json')).toEqual({ imports: { '#src/*': './src/*' } })
  expect(project.ok('check').stdout).toBe('No problems in 2 files.\n')
})

test('every command works in a folder with spaces, # % [ $ and other letters', () => {
  const inner = "src/[id] $& 'ж'"
  const project = setUp(
    {
      'package.json': { type: 'module' },
      '.gitignore': '/skipped.js',
      'skipped.js': importing('@/gone'),
      'jsconfig.json': withAlias({ outDir: 'dist', rootDir: 'src' }),
      [`${inner}/a.js`]: '',
      'src/deep/b.js': `import "../${inner.slice(4)}/a"`,
      [`dist/${inner.slice(4)}/a.js`]: 'console.log("ran")',
    },
    { folder: 'my #1 100% [app] $& 日本語' },
  )
  project.ok('migrate', 'to-aliases', '--write')
  expect(project.ok('check').stdout).toContain('No problems')
  expect(project.ok('explain', `@/${inner.slice(4)}/a`).stdout).toContain(`answer: ${inner}/a.js`)
  expect(JSON.parse(project.ok('list', '--json').stdout)).toMatchObject([{ imports: 1 }])
  project.write({ 'dist/b.js': project.read('src/deep/b.js') })
  project.ok('rewrite')
  expect(project.node(['dist/b.js']).stdout).toBe('ran\n')
})

onPosix('modes survive, and links are neither followed nor replaced', () => {
  const project = setUp(
    {
      'app/tsconfig.json': withAlias({ outDir: 'dist', rootDir: 'src' }),
      'app/src/a.ts': importing('@/a'),
      'app/dist/a.js': importing('@/a'),
      'foreign.ts': importing('@/a'),
    },
    {
      root: 'app',
      links: {
        'app/src/up': 'app',
        'app/dist/up': 'app/dist',
        'app/src/self.ts': 'app/src/self.ts',
        'app/src/linked.ts': 'foreign.ts',
      },
    },
  )
  const modes = { 'app/src/a.ts': 0o444, 'app/dist/a.js': 0o775 }
  for (const [name, mode] of Object.entries(modes)) fs.chmodSync(project.path(name), mode)
  project.ok('migrate', 'to-relative', '--write')
  project.ok('rewrite')
  expect(['app/src/a.ts', 'app/dist/a.js', 'foreign.ts'].map(project.read)).toEqual(
    ['./a', './a.js', '@/a'].map(name => importing(name)),
  )
  for (const [name, mode] of Object.entries(modes)) expect(fs.statSync(project.path(name)).mode & 0o777).toBe(mode)
  expect(fs.lstatSync(project.path('app/src/linked.ts')).isSymbolicLink()).toBe(true)
  project.write({ 'app/src/b.ts': importing('@/self') })
  expect(project.cli('check').stdout).toContain('1 error')
})

/** Runs the command with `fs` patched, since a test may run as root, to whom nothing is unreadable. */
function withFaults(project, patch, ...args) {
  const preload = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module'
    const before = (name, act) => { const real = fs[name]; fs[name] = (...args) => { act(args.map(String), real, args); return real(...args) } }
    const fail = code => { throw Object.assign(new Error(code), { code }) }
    ;(${patch})({ fs, before, fail }); syncBuiltinESMExports()`
  return project.node(['--import', `data:text/javascript,${encodeURIComponent(preload)}`, command, ...args])
}

describe('faults', () => {
  const files = {
    'tsconfig.json': withAlias(),
    ...Object.fromEntries(['a', 'locked', 'vanishes', 'closed/b'].map(name => [`src/${name}.ts`, importing('@/a')])),
  }

  test('what cannot be read is named, and what has vanished is passed over', () => {
    const patch = ({ before, fail }) => {
      before('readFileSync', ([file]) =>
        file.endsWith('locked.ts') ? fail('EACCES') : file.endsWith('vanishes.ts') && fail('ENOENT'),
      )
      before('readdirSync', ([folder]) => folder.endsWith('closed') && fail('EACCES'))
    }
    const project = setUp(files)
    expect(
      JSON.parse(withFaults(project, patch, 'check', '--json').stdout).map(({ code, file }) => `${code} ${file}`),
    ).toEqual(['skipped-file src/closed', 'skipped-file src/locked.ts'])
    expect(withFaults(project, patch, 'migrate', 'to-imports', '--write')).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('src/locked.ts: Skipped, because it cannot be read (EACCES)'),
    })
    expect(project.read('src/a.ts')).toBe(importing('#src/a.js'))
    expect(project.json('tsconfig.json')).toEqual(withAlias())
  })

  test('a full disk changes nothing', () => {
    const project = setUp(files)
    const before = project.snapshot()
    const patch = ({ before, fail }) => before('writeFileSync', ([file]) => file.includes('closed') && fail('ENOSPC'))
    expect(withFaults(project, patch, 'migrate', 'to-relative', '--write')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('b.ts: Cannot be replaced (ENOSPC). Nothing was changed.'),
    })
    expect(project.snapshot()).toEqual(before)
  })

  test('an edit that is saved meanwhile is not lost', () => {
    const project = setUp(files)
    const patch = ({ fs, before }) => before('chmodSync', () => fs.writeFileSync('src/a.ts', 'saved'))
    expect(withFaults(project, patch, 'migrate', 'to-relative', '--write')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('changed it meanwhile'),
    })
    expect(project.read('src/a.ts')).toBe('saved')
  })

  test('a source past the size limit is skipped and named', () => {
    const project = setUp({ 'big.js': Buffer.alloc(16 * 2 ** 20 + 1, ' ') })
    expect(project.ok('check').stdout).toContain('larger than the limit of 16 MiB')
  })
})

onPosix.each([[['migrate', 'to-imports', '--write']], [['rewrite']]])(
  '%j, killed at each step, leaves each file wholly old or wholly new',
  args => {
    const files = {
      'tsconfig.json': withAlias({ outDir: 'dist', rootDir: 'src', noEmit: args[0] === 'migrate' }),
      'src/a.ts': importing('@/a'),
      'dist/a.js': importing('@/a'),
      'dist/a.js.map': '{"mappings":"AAAA,OAAO,KAAK"}',
    }
    const finished = setUp(files)
    const before = finished.snapshot()
    finished.ok(...args)
    const after = finished.snapshot()
    let step = 0
    for (let signal = 'SIGKILL'; signal; step++) {
      const project = setUp(files)
      // A write is cut off halfway.
      signal = withFaults(
        project,
        `({ before }) => { let left = ${step}
      for (const name of ['writeFileSync', 'renameSync']) before(name, (_, real, [file, bytes]) => {
        if (left--) return
        if (name === 'writeFileSync') real(file, bytes.subarray(0, 5))
        process.kill(process.pid, 'SIGKILL')
      }) }`,
        ...args,
      ).signal
      const now = project.snapshot()
      for (const name of Object.keys(before)) expect([before[name], after[name]], name).toContain(now[name])
      project.ok(...args)
      // A map that was left behind by its file stays so until the next build.
      expect(project.snapshot()).toEqual(
        now['dist/a.js'] === before['dist/a.js'] ? after : { ...after, 'dist/a.js.map': now['dist/a.js.map'] },
      )
    }
    expect(step).toBeGreaterThan(4)
  },
)

test('a source that nests too deeply for the parser is named, and the others are read', () => {
  const branches = Array.from({ length: 15_000 }, (_, index) => `if (code === ${index}) return 'n${index}'\nelse `)
  const project = setUp({
    'tsconfig.json': withAlias({ allowJs: true }),
    'src/main.js': `import '@/typo'`,
    'src/table.js': `export function nameOf(code) {\n${branches.join('')}return ''\n}\n`,
  })
  const { status, stdout, stderr } = project.cli('check')
  expect(status).toBe(1)
  expect(stdout + stderr).toMatch(/src\/table\.js[^]*nests deeper than/)
  expect(stdout).toContain('"@/typo" reaches no file')
})
