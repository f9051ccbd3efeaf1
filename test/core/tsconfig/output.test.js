// Outputs in which a near miss would load a wrong file. test/servers has the real compilers.
import { createResolver } from 'unplugin-aliases/core'
import { describe, expect, test, vi } from 'vitest'
import { createProject, markers, npmPackage, tsconfig } from '../../support/project.js'

const paths = { '@/*': ['./src/*'] }
const building = (options, rest) => ({ 'tsconfig.json': tsconfig({ outDir: 'dist', ...options }, rest) })

function reachIn(files, settings) {
  const project = createProject(files, settings)
  const resolver = createResolver({ root: project.root })
  return (specifier, from = 'dist/main.js') => {
    const result = resolver.resolve(specifier, project.path(from))
    return result?.path ? project.relative(result.path) : result?.kind
  }
}

describe('two builds with different layouts in one folder', () => {
  const output = markers('dist/main.js', 'dist/a.js', 'dist/src/main.js', 'dist/src/a.js')

  test('with the sources, each keeps to itself', () => {
    const reach = reachIn({ ...building({ paths }), ...markers('src/main.ts', 'src/a.ts'), ...output })
    expect([reach('@/a'), reach('@/a', 'dist/src/main.js')]).toEqual(['dist/a.js', 'dist/src/a.js'])
  })

  test('without them, the error asks for rootDir, which settles it', () => {
    const reach = reachIn({ ...building({ paths }), ...output })
    expect(reach('@/a', 'dist/src/main.js')).toBe('dist/src/a.js')
    expect(() => reach('@/a')).toThrow(/tsconfig\.json: .*\.\/dist\/src\/a or \.\/dist\/a\. Set "rootDir"/)
    expect(reachIn({ ...building({ paths, rootDir: 'src' }), ...output })('@/a')).toBe('dist/a.js')
  })
})

describe('without sources', () => {
  test('a script beside src reaches into src, past a file of the same name', () => {
    const reach = reachIn({ ...building({ paths }), ...markers('dist/main.js', 'dist/a.js', 'dist/src/a.js') })
    expect(reach('@/a')).toBe('dist/src/a.js')
  })

  test('a file that is absent is not found one folder up', () => {
    const reach = reachIn({
      ...building({ baseUrl: '.', paths }),
      ...markers('dist/main.js', 'dist/index.js', 'dist/config.js'),
    })
    for (const specifier of ['@/gone/config', 'src/gone/config', 'dotenv/config', 'optional'])
      expect(reach(specifier), specifier).toBe('missing')
  })

  test('under baseUrl, a folder of the output hides no built-in and no dependency', () => {
    const reach = reachIn({
      'package.json': { dependencies: { redis: '1' } },
      ...building({ baseUrl: '.' }),
      ...npmPackage('redis'),
      ...npmPackage('hoisted'),
      ...markers('dist/main.js', 'dist/redis/index.js', 'dist/events/index.js', 'dist/hoisted.js', 'dist/own.js'),
    })
    expect([reach('redis'), reach('events'), reach('own')]).toEqual([undefined, undefined, 'dist/own.js'])
    expect(() => reach('hoisted')).toThrow('"hoisted" may be the package or ./dist/hoisted. Set "rootDir"')
  })

  test.for([
    ['../kit/src/index.ts', { include: ['src'] }],
    ['./packages/kit/src/index.ts', {}],
    ['./types/*', { include: ['src'] }],
    ['./types/*', {}],
    ['./src/types/*', {}],
  ])('a target that was never compiled, %s, leaves the name to the package', ([target, lists]) => {
    const files = {
      'api/package.json': { dependencies: { kit: '1' } },
      'api/tsconfig.json': tsconfig(
        { outDir: 'dist', paths: { [target.endsWith('*') ? '*' : 'kit']: [target] } },
        lists,
      ),
      ...npmPackage('kit', 'api/node_modules/kit'),
      ...markers('api/dist/main.js', 'api/dist/index.js', 'api/dist/kit.js'),
    }
    expect([undefined, 'missing']).toContain(reachIn(files, { root: 'api' })('kit', 'api/dist/main.js'))
  })

  test('a folder called app is not taken for the one that the image is in', () => {
    const files = {
      'app/tsconfig.json': tsconfig({ outDir: 'dist', paths: { '@/*': ['./*'] } }),
      ...markers('app/dist/main.js', 'app/dist/a.js', 'app/dist/app/a.js'),
    }
    const reach = reachIn(files, { root: 'app' })
    expect(['@/a', '@/app/a'].map(name => reach(name, 'app/dist/main.js'))).toEqual([
      'app/dist/a.js',
      'app/dist/app/a.js',
    ])
  })

  test('assets that were deployed in src, and a script that was never compiled, do not mislead', () => {
    const reach = reachIn({
      ...building({ paths: { ...paths, '@vendor/*': ['./vendor/*'] } }, { include: ['src', 'test'] }),
      'src/mail/welcome.json': {},
      ...markers('dist/main.js', 'dist/index.js', 'dist/mail/index.js', 'vendor/index.js'),
    })
    expect(['@/mail', '@/mail/welcome.json', '@vendor/index'].map(name => reach(name))).toEqual([
      'dist/mail/index.js',
      'src/mail/welcome.json',
      'vendor/index.js',
    ])
  })

  test("a referenced project's output is reached", () => {
    const reach = reachIn({
      ...building({ paths: { '@kit/*': ['./kit/src/*'] } }, { include: ['src'], references: [{ path: './kit' }] }),
      'kit/tsconfig.json': tsconfig({ outDir: 'lib', composite: true }, { include: ['src'] }),
      ...markers('dist/main.js', 'kit/lib/src/a.js'),
    })
    expect(reach('@kit/a')).toBe('kit/lib/src/a.js')
  })
})

describe('configs beside tsconfig.json', () => {
  const variant = (options, rest) => ({ extends: './tsconfig.json', compilerOptions: options, ...rest })

  test('each owns the folder that it builds', () => {
    const reach = reachIn({
      ...building({ paths }),
      'tsconfig.cjs.json': variant({ outDir: 'dist/cjs' }),
      'tsconfig-esm.json': variant({ outDir: 'dist/esm' }),
      ...markers('src/a.ts', 'dist/cjs/a.js', 'dist/esm/a.js'),
    })
    expect(['cjs', 'esm'].map(kind => reach('@/a', `dist/${kind}/a.js`))).toEqual(['dist/cjs/a.js', 'dist/esm/a.js'])
  })

  test("the build config's rootDir counts", () => {
    const reach = reachIn({
      ...building({ paths: { '@/*': ['./*'] } }),
      'tsconfig.build.json': variant({ rootDir: 'backend' }),
      ...markers('dist/main.js', 'dist/a.js'),
    })
    expect(reach('@/backend/a')).toBe('dist/a.js')
  })

  test('one that is broken, or writes beside the sources, changes nothing and says nothing', () => {
    const warn = vi.spyOn(console, 'warn')
    const reach = reachIn({
      'tsconfig.json': tsconfig({ paths, allowJs: true }),
      'tsconfig.old.json': '{ broken',
      'tsconfig.lost.json': { extends: './gone.json' },
      'tsconfig.types.json': variant({ outDir: 'lib', paths: { '@/*': ['./other/*'] } }, { exclude: [] }),
      ...markers('src/a.js', 'other/a.js', 'lib/main.js'),
    })
    expect(reach('@/a', 'lib/main.js')).toBe('src/a.js')
    expect(warn).not.toHaveBeenCalled()
    warn.mockRestore()
  })
})
