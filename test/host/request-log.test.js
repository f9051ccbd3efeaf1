import fs from 'node:fs'
import { expect, test } from 'vitest'
import { toPath } from '../../src/common/paths.ts'
import { Engine, IMPORT, REQUIRE } from '../../src/core/index.ts'
import { RequestLog } from '../../src/host/request-log.ts'
import { createProject, markers, tsconfig } from '../support/project.js'

function setUp() {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./first/*', './src/*'] } }),
    'package.json': { imports: { '#env': { import: './src/a.ts', require: './src/b.js' } } },
    ...markers('src/a.ts', 'src/b.js'),
  })
  const engine = new Engine({}, { root: project.root })
  const log = new RequestLog(engine)
  const ask = (specifier, importer, conditions = IMPORT, requestType) =>
    log.ask({ specifier, importer: toPath(project.path(importer)), conditions, requestType })
  const outdated = () => {
    engine.refresh()
    return [...log.review()].map(file => project.relative(file))
  }
  return { project, log, ask, outdated }
}

test('a repeated request is logged once, and one with other conditions or another type again', () => {
  const { log, ask } = setUp()
  for (const conditions of [IMPORT, [...IMPORT], REQUIRE, IMPORT]) ask('#env', 'one.ts', conditions)
  ask('#env', 'one.ts', IMPORT, 'url')
  ask('#env', 'two.ts')
  expect(log.entries.map(({ conditions, requestType }) => [...conditions, requestType])).toEqual([
    ['import', undefined],
    ['require', undefined],
    ['import', 'url'],
    ['import', undefined],
  ])
})

test('a rebuild that repeats its requests keeps their dependencies', () => {
  const { project, log, ask, outdated } = setUp()
  const build = () => {
    for (const importer of ['one.ts', 'two.ts']) ask('@/b', importer)
    ask('#env', 'three.ts', REQUIRE)
    return log.dependencies().missing.map(path => project.relative(path))
  }
  const missing = build()
  expect(missing).toEqual(expect.arrayContaining(['first/b.ts', 'src/b.tsx']))
  expect(build()).toEqual(missing)
  expect(outdated()).toEqual([])
  expect(build()).toEqual(missing)

  fs.writeFileSync(project.path('src/b.ts'), '')
  expect(outdated()).toEqual(['one.ts', 'two.ts', 'three.ts'])
  expect(build()).not.toContain('src/b.tsx')
})
