// Random projects over a small alphabet, so that names collide often.
import fc from 'fast-check'

/** Seeded and quick. `LONG=1` multiplies the runs, and `SEED` picks another seed. */
export const runs = quick => ({ seed: Number(process.env.SEED ?? 1), numRuns: process.env.LONG ? quick * 20 : quick })
export const TIMEOUT = process.env.LONG ? 3_600_000 : 300_000

const one = (...values) => fc.constantFrom(...values)
const some = (arbitrary, maxLength, minLength = 0) => fc.array(arbitrary, { minLength, maxLength, size: 'max' })
const rarely = (arbitrary, freq = 4) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: freq - 1 }, { arbitrary, weight: 1 })
const joined = (...parts) => fc.tuple(...parts).map(texts => texts.join(''))
const table = (key, value, maxLength) => some(fc.tuple(key, value), maxLength, 1).map(Object.fromEntries)

const FOLDERS = ['', 'src/', 'src/a/', 'lib/', 'lib/a/', 'pkg/', 'pkg/src/', 'pkg/lib/']
const NAMES = ['a', 'b', 'index', 'a.web', 'b.x']

const script = joined(one(...FOLDERS), one(...NAMES), one('.ts', '.ts', '.tsx', '.js', '.jsx'))
const key = one('@/*', '@/*', '@/a/*', '@/a', '@*', '*', '@/*.x', '~/*', 'a', '#a/*', '@/*/b')
const target = one(
  './src/*',
  './src/*',
  './lib/*',
  './src/a/*',
  './*',
  '../src/*',
  './src/*/index',
  './src/*.js',
  './lib/a',
  './lib/b.js',
  'src/*',
  '${configDir}/lib/*',
  '.\\lib\\*',
)
const glob = one(
  'src',
  'lib',
  'pkg',
  '.',
  'src/**/*',
  'src/*',
  '**/a/*',
  '**/*.ts',
  '../src',
  'src/a',
  '*/a',
  'src/m??n.ts',
  '**/main.*',
  '${configDir}/src',
  'src/**',
)

const options = fc.record({
  paths: fc.option(table(key, some(target, 3, 1), 4), { nil: undefined }),
  baseUrl: rarely(one('.', 'src', './lib', '${configDir}', null)),
  rootDirs: rarely(one(['src', 'lib'], ['.', 'src'], ['src/a', 'lib', 'src']), 6),
  moduleSuffixes: rarely(one(['.web', ''], ['', '.web'], ['.web']), 8),
  customConditions: rarely(one(['custom'])),
  allowJs: rarely(fc.boolean()),
})
const config = (extendable, referable) =>
  fc.record({
    compilerOptions: options.map(own => ({
      module: 'esnext',
      moduleResolution: 'bundler',
      noLib: true,
      types: [],
      ...own,
    })),
    extends: extendable.length
      ? fc.option(fc.oneof(one(...extendable), some(one(...extendable), 2, 1)), { nil: undefined, freq: 2 })
      : fc.constant(undefined),
    references: referable.length
      ? rarely(
          fc.shuffledSubarray(referable, { minLength: 1 }).map(paths => paths.map(path => ({ path }))),
          2,
        )
      : fc.constant(undefined),
    include: rarely(some(glob, 2, 1), 2),
    exclude: rarely(some(glob, 2)),
    files: rarely(one([], ['src/main.ts']), 6),
  })

const subpathTarget = leaves => {
  const nest = inner =>
    fc.oneof(
      { arbitrary: one(...leaves), weight: 2 },
      some(inner, 3),
      table(one('import', 'require', 'node', 'custom', 'default', 'unknown'), inner, 3),
    )
  return nest(nest(one(...leaves)))
}
export const importsField = leaves =>
  table(one('#a', '#a/*', '#a/*.js', '#*', '#a/b/*', '#a*'), subpathTarget(leaves), 4)

export const IMPORTERS = ['main.ts', 'src/main.ts', 'src/a/main.ts', 'lib/main.ts', 'pkg/main.ts', 'pkg/src/main.ts']
export const SPECIFIERS = ['@/', '@', '~/', '', '#a/', './', '../']
  .flatMap(start => ['a', 'b', 'a/b', 'a/a', 'a.js', 'b.jsx', 'b.x', 'a/', 'index'].map(name => start + name))
  .concat('#a')

/** Configs that extend and reference each other, a file tree, and `imports`. */
export const anyProject = fc.record({
  scripts: some(script, 50, 20),
  files: fc.record({
    'base.json': config([], []),
    'configs/shared.json': config(['../base'], []),
    'tsconfig.app.json': config(['./base.json', './configs/shared.json'], ['./pkg']),
    'tsconfig.json': config(['./base.json', './configs/shared'], ['./tsconfig.app.json', './pkg']),
    'pkg/tsconfig.json': config(['../base.json', '../configs/shared.json'], []),
    'package.json': fc.record({
      name: fc.constant('app'),
      imports: rarely(importsField(['./src/*.js', './lib/*.js', './src/a.js', './lib/b.ts']), 2),
    }),
  }),
})
