import { afterEach, describe, expect, test, vi } from 'vitest'
import { withProgress } from '../../src/project/progress.ts'
import { markers, npmPackage, tsconfig, versionOf } from '../support/project.js'
import { command, importing, setUp, withAlias } from './support.js'

describe('usage', () => {
  test('every command has help with examples', () => {
    const { ok } = setUp({})
    const overview = ok('--help').stdout
    for (const name of ['explain', 'list', 'check', 'rewrite', 'migrate', 'print']) {
      expect(overview).toContain(`\n  ${name} `)
      expect(ok(name, '--help').stdout).toContain(`Examples:\n  unplugin-aliases ${name}`)
    }
    expect(ok('--version').stdout.trim()).toBe(versionOf('unplugin-aliases'))
  })

  test.each([
    [['chek'], 'Did you mean "check"?'],
    [['constructor'], 'Unknown command'],
    [['check', '-x'], 'Choose from: --json'],
    [['check', '--max-warnings', 'few'], 'takes a whole number'],
    [['check', '--ignore', 'unused-aliases'], 'Did you mean "unused-alias"?'],
    [['rewrite', '-fe', '.mjs'], '"-fe" is a flag of tsc-alias'],
    [['check', '--jsno'], 'Did you mean "--json"?'],
    [['migrate'], 'needs a migration: to-aliases'],
    [['print', 'rollup'], 'Unknown format "rollup"'],
    [['explain', 'a', 'b'], 'does not take "b"'],
    [['explain', 'a', '--from'], 'argument missing'],
    [['check', 'nowhere'], 'No such file or folder'],
    [['check', '-p', 'nowhere.json'], '--project does not exist'],
    [['list', '--root', 'nowhere'], '--root does not exist'],
    [['migrate', 'to-imports', 'src'], 'takes no paths'],
  ])('%j exits with 2 and says why', (args, message) => {
    const { status, stdout, stderr } = setUp({}).cli(...args)
    expect([status, stdout]).toEqual([2, ''])
    expect(stderr).toContain(message)
    expect(stderr).not.toContain('    at ')
  })

  test('colours only on a terminal, and not with NO_COLOR', () => {
    const project = setUp({
      'tsconfig.json': withAlias(),
      'src/a.ts': importing('@/b'),
      'terminal.cjs': 'process.stdout.isTTY = true',
    })
    const isColoured = (preload, env) =>
      project.node([...preload, command, 'check'], { env: { CI: '1', ...env } }).stdout.includes('\x1B[')
    expect(isColoured([])).toBe(false)
    expect(isColoured(['-r', './terminal.cjs'])).toBe(true)
    expect(isColoured(['-r', './terminal.cjs'], { NO_COLOR: '1' })).toBe(false)
  })

  afterEach(() => vi.useRealTimers())

  test.each([
    [true, 300, '\rReading 2/3\r           \r'],
    [true, 1, ''],
    [false, 300, ''],
  ])('progress: terminal %s, %d ms per file', (isTTY, step, expected) => {
    vi.useFakeTimers()
    let written = ''
    for (const item of withProgress('Reading', [step, step, step], { isTTY, write: text => (written += text) }))
      vi.advanceTimersByTime(item)
    expect(written).toBe(expected)
  })
})

describe('explain', () => {
  const files = {
    'tsconfig.json': withAlias(),
    'src/types.d.ts': '',
    ...markers('src/math.js', 'src/main.ts'),
    ...npmPackage('dep'),
  }

  test('shows the config, the rule, each path tried and the answer', () => {
    expect(setUp(files).ok('explain', '@/math', '--from', 'src/main.ts').stdout).toBe(`"@/math" from src/main.ts
  config: tsconfig.json (it includes the file)
  rule:   paths "@/*" -> "./src/*" in tsconfig.json:7:7
  tried:  src/math
          src/math.ts
          src/math.tsx
          src/math.js
  answer: src/math.js
`)
  })

  test('a miss exits with 1 and proposes a fix, while types and packages are no miss', () => {
    const { cli, ok } = setUp(files)
    expect(cli('explain', '@/matth')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Did you mean src/math.js?'),
    })
    expect(ok('explain', '@/types').stdout).toContain('types:  src/types.d.ts')
    expect(ok('explain', 'dep').stdout).toContain('left to the host, as a package')
  })

  test('takes conditions, and prints JSON', () => {
    const project = setUp({
      'package.json': { imports: { '#db': { browser: './web.js', default: './node.js' } } },
      ...markers('web.js', 'node.js'),
    })
    expect(JSON.parse(project.ok('explain', '#db', '-C', 'browser', '--json').stdout)).toMatchObject({
      result: { path: project.path('web.js') },
      steps: [{ key: '#db', line: 3 }],
    })
  })
})

test('list counts the imports of each alias, in every source', () => {
  const { ok } = setUp({
    'package.json': { imports: { '#a': './src/a.ts' }, 'unplugin-aliases': { alias: { '~': './src' } } },
    'tsconfig.json': withAlias({ baseUrl: '.', outDir: 'dist' }),
    'lib/tsconfig.json': tsconfig({ paths: { '@/*': ['./*'] } }),
    'lib/b.ts': importing('@/b'),
    'src/a.ts': importing('@/a', '@/a', '#a', 'src/a', 'dep', './a'),
    'src/A.vue': `<script>${importing('@/a')}</script>`,
    'dist/a.js': importing('@/a'),
    ...npmPackage('dep'),
  })
  expect(
    JSON.parse(ok('list', '--json').stdout).map(
      ({ file, source, key, targets, imports }) => `${file} ${source} ${key} ${targets} ${imports}`,
    ),
  ).toEqual([
    'lib/tsconfig.json paths @/* ./* 1',
    'package.json imports #a ./src/a.ts 1',
    'package.json alias ~ ./src 0',
    'tsconfig.json paths @/* ./src/* 3',
    'tsconfig.json baseUrl * . 1',
  ])
  expect(ok('list').stdout).toMatch(/^@\/\* +\.\/src\/\* +3 +paths +tsconfig\.json:7:7$/m)
})
