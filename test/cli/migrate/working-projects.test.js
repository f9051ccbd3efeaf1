// Each project is compiled or bundled, and run, before a migration and after it.
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { packageFolder, tsconfig } from '../../support/project.js'
import { importing, setUp, withAlias } from '../support.js'

const QUICK = { types: [], lib: ['es2022'], skipLibCheck: true, target: 'es2022' }
const FOR_NODE = { ...QUICK, module: 'nodenext', moduleResolution: undefined }

const printing = name =>
  `import { word } from '${name}'\ndeclare const console: { log: (text: string) => void }\nconsole.log(word)\n`
const word = text => `export const word = '${text}'\n`
const viteConfig = (settings = '', imports = '') =>
  `${imports}import aliases from 'unplugin-aliases/vite'\nexport default { plugins: [aliases()], ${settings} }\n`

function outputOf(project, ...args) {
  const { status, stdout, stderr } = project.node(args)
  expect(status, stderr).toBe(0)
  return stdout
}

function withVite(project) {
  outputOf(project, path.join(packageFolder('vite'), 'bin/vite.js'), 'build', '--ssr', 'src/main.ts')
  return outputOf(project, 'dist/main.js')
}

/** As a project does that has its aliases rewritten only for as long as it has any. */
const withTsc =
  (compiler, config = 'tsconfig.json') =>
  project => {
    project.tsc(compiler, '-p', config)
    if (project.read('tsconfig.json').includes('"paths"')) project.ok('rewrite', '-p', config)
    return outputOf(project, 'dist/main.js')
  }

/** Returns what the migration said. */
function expectSameRun(project, migration, run) {
  const before = run(project)
  expect(before).not.toBe('')
  const { stderr } = project.ok('migrate', migration, '--write')
  expect(run(project)).toBe(before)
  return stderr
}

describe('to-imports', () => {
  const sources = { 'src/main.ts': printing('@/word.js'), 'src/word.ts': word('ran') }

  test.for([
    [
      'TypeScript 5 reads no "imports"',
      'typescript',
      { module: 'commonjs', moduleResolution: undefined },
      'Set "moduleResolution"',
    ],
    ['Node runs CommonJS output', 'ts7', { module: 'commonjs' }, 'compiled output'],
    ['Node runs output that was resolved as by a bundler', 'ts7', {}, 'compiled output'],
  ])('leaves a key where %s', ([, compiler, options, reason]) => {
    const project = setUp({
      'package.json': { type: options.module ?? 'module' },
      'tsconfig.json': withAlias({ ...QUICK, rootDir: 'src', outDir: 'dist', ...options }),
      ...sources,
    })
    expect(expectSameRun(project, 'to-imports', withTsc(compiler))).toContain(reason)
  })

  test('leaves a key where only the config of the build has an outDir', () => {
    const project = setUp({
      'tsconfig.json': withAlias(FOR_NODE),
      'tsconfig.build.json': { extends: './tsconfig.json', compilerOptions: { rootDir: 'src', outDir: 'dist' } },
      ...sources,
    })
    const said = expectSameRun(project, 'to-imports', withTsc('ts7', 'tsconfig.build.json'))
    expect(said).toContain('See tsconfig.build.json.')
  })

  test('moves a key where all builds have one layout', () => {
    const project = setUp({
      'tsconfig.json': withAlias({ ...FOR_NODE, rootDir: 'src', outDir: 'dist' }),
      'tsconfig.build.json': { extends: './tsconfig.json', exclude: ['**/*.test.ts'] },
      ...sources,
    })
    expectSameRun(project, 'to-imports', withTsc('ts7', 'tsconfig.build.json'))
    expect(project.json('package.json').imports).toEqual({ '#src/*': './dist/*' })
  })

  test('sets no rootDir that would move the output of a narrower build', () => {
    const project = setUp({
      'tsconfig.json': withAlias({ ...FOR_NODE, outDir: 'dist' }),
      'tsconfig.build.json': { extends: './tsconfig.json', exclude: ['test', 'dist'] },
      'test/app.ts': '',
      ...sources,
    })
    const said = expectSameRun(project, 'to-imports', withTsc('typescript', 'tsconfig.build.json'))
    expect(said).toContain('compiled output')
  })

  test('leaves a key where a script would load the last build in place of the sources', () => {
    const project = setUp({
      'package.json': { type: 'module', scripts: { dev: 'tsx src/main.ts' } },
      'tsconfig.json': withAlias({ ...FOR_NODE, rootDir: 'src', outDir: 'dist' }),
      'dist/word.js': word('stale'),
      ...sources,
    })
    const withTsx = () => outputOf(project, path.join(packageFolder('tsx'), 'dist/cli.mjs'), 'src/main.ts')
    expect(expectSameRun(project, 'to-imports', withTsx)).toMatch(/in place of the sources.* See package.json:4/)
  })

  test('leaves a key that the config of the bundler quotes', () => {
    const project = setUp(
      {
        'package.json': { type: 'module' },
        'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'], '@styles/*': ['./styles/*'] } }),
        'vite.config.js': viteConfig(
          `css: { preprocessorOptions: { scss: { additionalData: '@use "@styles/ink" as *;' } } }`,
        ),
        'styles/_ink.scss': '$ink: #123456;',
        'src/page.scss': 'p { color: $ink }',
        'src/main.ts': "import css from '@/page.scss?inline'\nconsole.log(css)",
      },
      { install: ['unplugin-aliases', 'sass'] },
    )
    expect(expectSameRun(project, 'to-imports', withVite)).toMatch(/"@styles\/\*" is left.* See vite.config.js:2/)
    expect(project.json('package.json').imports).toEqual({ '#src/*': './src/*' })
  })

  test.for([
    ['package.json', { jest: { moduleNameMapper: { '^@/(.*)$': '<rootDir>/src/$1' } } }],
    ['webpack.config.js', "module.exports = { resolve: { alias: { '@': __dirname + '/src' } } }"],
    ['rollup.config.js', 'export default { external: [/^@\\//] }'],
    ['jest.config.js', 'module.exports = { moduleNameMapper: pathsToModuleNameMapper(options.paths) }'],
    ['components.json', { aliases: { ui: '@/ui' } }],
  ])('changes nothing while %s knows the key by its own means', ([file, content]) => {
    const project = setUp({ 'tsconfig.json': withAlias(), [file]: content, ...sources })
    const before = project.snapshot()
    expect(project.ok('migrate', 'to-imports', '--write').stderr).toContain(`See ${file}:`)
    expect(project.snapshot()).toEqual(before)
  })

  test("takes neither a scoped package nor the app's own config.ts for a tool's use", () => {
    const project = setUp({
      'tsconfig.json': withAlias(),
      'vite.config.js': importing('@vitejs/plugin-vue'),
      'src/app.config.ts': importing('@/word.js'),
      ...sources,
    })
    project.ok('migrate', 'to-imports', '--write')
    expect(project.read('src/app.config.ts')).toBe(importing('#src/word.js'))
  })
})

test.for([
  ['to-imports', '@settings', 'generated'],
  ['to-relative', '@settings', 'generated'],
  ['to-relative', '@/settings', 'generated'],
  ['to-aliases', '../../src/settings', 'stand-in'],
])('after %s, %s still reaches the %s file once it is generated', ([migration, name, expected]) => {
  const paths = { '@settings': ['./generated/settings.ts', './src/settings.ts'], '@/*': ['./generated/*', './src/*'] }
  const project = setUp({
    'package.json': { type: 'module' },
    'tsconfig.json': tsconfig({ paths }),
    'src/settings.ts': word('stand-in'),
    'src/deep/main.ts': printing(name),
  })
  expect(project.ok('migrate', migration, '--write').stderr).toContain('is left')
  project.write({ 'generated/settings.ts': word('generated') })
  expect(outputOf(project, path.join(packageFolder('tsx'), 'dist/cli.mjs'), 'src/deep/main.ts')).toBe(`${expected}\n`)
})

describe('to-aliases', () => {
  test('leaves what the config of the bundler imports, also when only that folder is named', () => {
    const project = setUp(
      {
        'package.json': { type: 'module' },
        'tsconfig.json': withAlias(),
        'vite.config.ts': viteConfig(
          'define: { TITLE: JSON.stringify(word) }',
          "import { word } from './build/title'\n",
        ),
        'build/title.ts': "export { word } from '../src/site/name'",
        'src/site/name.ts': "export { word } from '../word'",
        'src/site/page.ts': "export { word } from '../word'",
        'src/word.ts': word('shop'),
        'src/main.ts': "import { word } from './site/page'\nconsole.log(TITLE, word)",
      },
      { install: ['unplugin-aliases'] },
    )
    expect(project.ok('migrate', 'to-aliases', 'src/site/name.ts').stdout).toBe('')
    expect(expectSameRun(project, 'to-aliases', withVite)).toMatch(/name.ts:1:22: .* no plugin .* See vite.config.ts/)
    expect(project.read('src/site/page.ts')).toContain('@/word')
  })

  const commonjs = {
    'jsconfig.json': withAlias(),
    'src/word.js': "exports.word = 'ran'",
    'src/db/seed.js': "console.log(require('../word').word)",
    'src/db/page.js': "require('../word')",
    'tools/run.js': "require('../src/db/seed')",
    'template/package.json': '{ "name": {{name}} }',
    'my tools/index.js': "require('../src/db/' + 'seed')",
    'test/a.js': "require('../src/db/seed')",
  }

  test.for([
    { scripts: { seed: 'echo start && cross-env A=1 node --no-warnings tools/run' } },
    { scripts: { seed: 'cd tools && nodemon --watch ../src run.js' } },
    { scripts: { seed: 'concurrently "node ./tools/*.js" "vite"' } },
    { scripts: { build: 'webpack --config=tools/run.js src/db/page.js' } },
    { scripts: { seed: 'node.exe tools\\run.js' } },
    { scripts: { seed: 'node_modules\\.bin\\nodemon tools/run.js' } },
    { scripts: { seed: '"C:\\Program Files\\nodejs\\Node.EXE" tools/run.js' } },
    { bin: { seed: './tools/run.js' } },
  ])('leaves what plain Node runs for %j', manifest => {
    const project = setUp({ 'package.json': manifest, ...commonjs })
    expect(expectSameRun(project, 'to-aliases', () => outputOf(project, 'tools/run.js'))).toContain('See package.json:')
    expect(project.read('src/db/page.js')).toBe("require('@/word')")
  })

  test.for([
    ['node --test', 'test/a.js'],
    ['node "my tools"', 'my tools'],
  ])('leaves what %s finds by itself', ([test, entry]) => {
    const project = setUp({ 'package.json': { scripts: { test } }, ...commonjs })
    expectSameRun(project, 'to-aliases', () => outputOf(project, entry))
  })

  test.for([
    [['-r', 'unplugin-aliases/register', 'tools/run.js'], {}],
    [['tools/run.js'], { 'tools/run.js': "require('unplugin-aliases/register')\nrequire('../src/db/seed')" }],
  ])('migrates what runs behind the hook: node %s', ([args, files]) => {
    const manifest = { scripts: { seed: `node ${args.join(' ')}` } }
    const project = setUp({ 'package.json': manifest, ...commonjs, ...files }, { install: ['unplugin-aliases'] })
    expectSameRun(project, 'to-aliases', () => outputOf(project, ...args))
    expect(project.read('src/db/seed.js')).toContain('@/word')
  })

  test('gives plain Node the "imports" that it reads by itself', () => {
    const manifest = { scripts: { seed: 'node tools/run.js' }, imports: { '#src/*': './src/*' } }
    const project = setUp({ 'package.json': manifest, ...commonjs })
    expectSameRun(project, 'to-aliases', () => outputOf(project, 'tools/run.js'))
    expect(project.read('src/db/seed.js')).toContain('#src/word.js')
  })

  test.for([
    ['tsc', '../word.js'],
    ['tsc && unplugin-aliases rewrite', '@/word.js'],
  ])('where Node runs the output of "%s", an import becomes %s', ([build, expected]) => {
    const project = setUp({
      'package.json': { scripts: { build, start: 'node dist/server/main' } },
      'tsconfig.json': withAlias({ ...FOR_NODE, rootDir: 'src', outDir: 'dist' }),
      'src/server/main.ts': printing('../word.js'),
      'src/word.ts': word('ran'),
    })
    expectSameRun(project, 'to-aliases', () => {
      project.tsc('ts7')
      if (build.includes('rewrite')) project.ok('rewrite')
      return outputOf(project, 'dist/server/main')
    })
    expect(project.read('src/server/main.ts')).toBe(printing(expected))
  })
})
