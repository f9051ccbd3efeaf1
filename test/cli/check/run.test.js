import { expect, test } from 'vitest'
import { createProject, tsconfig } from '../../support/project.js'
import { importing, setUp, withAlias } from '../support.js'
import { reportsIn } from './support.js'

const TWO_UNUSED = { 'tsconfig.json': tsconfig({ paths: { '@a/*': ['./*'], '@b/*': ['./*'] } }) }

test('--max-warnings sets the exit code, and does not count what --ignore names', () => {
  const { cli } = setUp(TWO_UNUSED)
  expect(cli('check', '--max-warnings', '2').status).toBe(0)
  expect(cli('check', '--max-warnings', '1')).toMatchObject({
    status: 1,
    stderr: 'Found 2 warnings, and --max-warnings allows 1.\n',
  })
  expect(cli('check', '--json', '--max-warnings=0', '--ignore', 'skipped-file,unused-alias')).toMatchObject({
    status: 0,
    stdout: '[]\n',
  })
})

test('warnings of one code are grouped, before the errors', () => {
  expect(setUp({ ...TWO_UNUSED, 'a.ts': importing('#gone') }).cli('check').stdout).toBe(`2 warnings unused-alias
  tsconfig.json:7:7 No import uses "@a/*".
  tsconfig.json:10:7 No import uses "@b/*".
  fix: Remove it.

a.ts:1:8 error unresolved-import
  "#gone" matches no alias and no package.
  fix: Declare an alias for it, or correct the import.

1 error and 2 warnings in 1 file.
`)
})

test('a comment silences one line', () => {
  const { stdout } = setUp({
    'tsconfig.json': `{ "compilerOptions": { "paths": {
      // unplugin-aliases-disable-next-line unused-alias -- for plugins
      "@api/*": ["./*"],
      "@/*": ["./*"] } } }`,
    'a.css': '@import "@/gone.css"; /* unplugin-aliases-disable-line */\r\n@import "@/reported.css";',
    'a.ts': `// unplugin-aliases-disable-next-line case-mismatch, unresolved-import
      import '@/gone'
      import '@/reported' // unplugin-aliases-disable-next-line unused-alias
      import '@/reported'
      import '@/reported'; 'unplugin-aliases-disable-line'`,
  }).cli('check', '--json')
  expect(JSON.parse(stdout).map(({ file, line }) => `${file}:${line}`)).toEqual([
    'a.css:2',
    'a.ts:3',
    'a.ts:4',
    'a.ts:5',
  ])
})

test('a path that is named and not read is said to be skipped', () => {
  const project = createProject({
    'tsconfig.json': withAlias({ outDir: 'out' }),
    '.gitignore': 'tmp',
    ...Object.fromEntries(['out/a.js', 'src/a.ts', 'src/a.styl', 'tmp/a.ts', 'images/a.png'].map(name => [name, ''])),
  })
  const reports = reportsIn(project, 'images', 'out/a.js', 'src', 'src/a.styl', 'tmp', 'tsconfig.json')
  expect(reports.map(({ code, file, cause }) => `${code} ${file}: ${cause}`)).toEqual([
    'skipped-file images: Not checked, because it has no source files.',
    'skipped-file out/a.js: Not checked, because it is the output of a tsconfig.',
    'skipped-file src/a.styl: Not checked, because files of its kind are not read.',
    'skipped-file tmp: Not checked, because .gitignore names it.',
  ])
})

test('list counts the imports in stylesheets', () => {
  const { ok } = setUp({ 'tsconfig.json': withAlias(), 'src/a.scss': '@use "@/b"; @use "~@/b";', 'src/_b.scss': '' })
  expect(JSON.parse(ok('list', '--json').stdout)).toMatchObject([{ key: '@/*', imports: 2 }])
})
