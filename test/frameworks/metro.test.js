// What `withAliases` makes of a config. The real builds are in apps/ and recipes/.
import { withAliases } from 'unplugin-aliases/metro'
import { expect, test } from 'vitest'
import { createProject, markers, npmPackage, tsconfig } from '../support/project.js'

test('takes an object, a promise or a function, and changes none of them', async () => {
  const config = Object.freeze({ projectRoot: createProject({}).root, resolver: Object.freeze({ useWatchman: false }) })
  const expected = { ...config, resolver: { useWatchman: false, resolveRequest: expect.any(Function) } }
  expect(withAliases(config)).toEqual(expected)
  expect(await withAliases(Promise.resolve(config))).toEqual(expected)
  expect(withAliases(defaults => defaults)(config)).toEqual(expected)
})

test("adds each outside folder once, as its whole package, after the folders of Metro's defaults", () => {
  const targets = [
    './src',
    '../kit/src',
    '../kit/icons',
    '../loose',
    '../seen/deep',
    '../absent',
    '../node_modules/dep',
  ]
  const paths = Object.fromEntries(targets.map((target, index) => [`key${index}/*`, [`${target}/*`]]))
  const project = createProject(
    {
      'package.json': {},
      'app/tsconfig.json': tsconfig({ paths }),
      'kit/package.json': {},
      ...markers('app/src/a.ts', 'kit/src/a.ts', 'kit/icons/a.ts', 'loose/a.ts', 'seen/deep/a.ts'),
      ...npmPackage('dep'),
    },
    { root: 'app' },
  )
  const { watchFolders } = withAliases(() => ({}))({ projectRoot: project.root, watchFolders: [project.path('seen')] })
  expect(watchFolders.map(project.relative)).toEqual(['seen', 'kit', 'loose'])
})

test('a mistyped option is named at once', () => {
  expect(() => withAliases(() => ({}), { aliases: {} })).toThrow('Unknown option "aliases"')
})
