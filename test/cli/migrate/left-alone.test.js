// Imports and keys that a migration must not touch.
import { describe, expect, test } from 'vitest'
import { markers, tsconfig } from '../../support/project.js'
import { importing, setUp, withAlias } from '../support.js'

test("to-aliases does not give a library's own published name to its inner imports", () => {
  const project = setUp({
    'package.json': { name: '@acme/kit', exports: './dist/index.js' },
    'tsconfig.json': tsconfig({
      paths: { '@acme/kit': ['./src/index.ts'], '@acme/kit/*': ['./src/*'], '@ui/*': ['./src/ui/*'] },
    }),
    'src/text/greet.ts': importing('../word', '..', '../ui/card'),
    ...markers('src/word.ts', 'src/index.ts', 'src/ui/card.ts'),
  })
  project.ok('migrate', 'to-aliases', '--write')
  expect(project.read('src/text/greet.ts')).toBe(importing('../word', '..', '@ui/card'))
})

test.for(['c#', '100%'])('to-relative writes no name that Node would read as a URL: %s', folder => {
  const project = setUp({
    'tsconfig.json': tsconfig({ paths: { '@odd/*': [`./src/${folder}/*`] } }),
    'src/main.ts': importing('@odd/a.js'),
    ...markers(`src/${folder}/a.js`),
  })
  expect(project.ok('migrate', 'to-relative', '--write').stderr).toContain('part of a URL')
  expect(project.read('src/main.ts')).toBe(importing('@odd/a.js'))
})

describe('a source behind a link', () => {
  const linked = (config, name) =>
    setUp(
      { 'app/tsconfig.json': config, 'common/banner.ts': importing(name), ...markers('app/src/settings.ts') },
      { root: 'app', links: { 'app/src/only/common': 'common' } },
    )

  test('keeps its key in to-imports', () => {
    const project = linked(withAlias({ noEmit: true }), '@/settings')
    project.ok('migrate', 'to-imports', '--write')
    expect(JSON.parse(project.read('app/tsconfig.json')).compilerOptions.paths).toEqual({ '@/*': ['./src/*'] })
  })

  test('gets the key "*" in drop-base-url', () => {
    const project = linked(tsconfig({ baseUrl: 'src' }), 'settings')
    project.ok('migrate', 'drop-base-url', '--write')
    expect(JSON.parse(project.read('app/tsconfig.json')).compilerOptions.paths).toEqual({ '*': ['./src/*'] })
  })
})

test.for([
  ['.', `{ coverage: { include: ['src/**'] }, input: 'src/main.ts' }`, undefined],
  ['src', `{ name: 'main' }`, undefined],
  ['src', `{ setupFiles: ['styles/setup'] }`, { '*': ['./src/*'] }],
  ['.', `{ additionalData: '@use "src/styles/theme";' }`, { '*': ['./*'] }],
])('drop-base-url with baseUrl %s and the config %s', ([baseUrl, settings, paths]) => {
  const project = setUp({
    'tsconfig.json': tsconfig({ baseUrl }),
    'vite.config.js': `export default ${settings}`,
    'src/styles/_theme.scss': '',
    ...markers('src/main.ts', 'src/styles/setup.ts'),
  })
  project.ok('migrate', 'drop-base-url', '--write')
  expect(JSON.parse(project.read('tsconfig.json')).compilerOptions.paths).toEqual(paths)
})
