import fs from 'node:fs'
import { expect, test } from 'vitest'
import { toPath } from '../../src/common/paths.ts'
import { ChangeSet } from '../../src/project/change-set.ts'
import { createProject, markers } from '../support/project.js'

/** Plans a new config in one step, and edits it and package.json in the next. */
function planned() {
  const project = createProject(markers('src/a.js'))
  const [config, manifest] = ['jsconfig.json', 'package.json'].map(name => toPath(project.path(name)))
  const changes = new ChangeSet()
  changes.setJson(config, ['compilerOptions', 'paths', '@/*'], ['./src/*'])
  changes.endStep()
  changes.setJson(config, ['include'], ['src'])
  changes.removeJson(manifest, ['name'])
  return { project, changes, names: () => fs.readdirSync(project.dir).sort() }
}

test('a preview resolves by the planned files, and writes nothing', () => {
  const { project, changes, names } = planned()
  const { engine } = changes.preview({ root: project.root })
  expect(project.relative(engine.resolve('@/a', toPath(project.path('src/main.js'))).path)).toBe('src/a.js')
  expect(names()).toEqual(['package.json', 'src'])
})

test('all steps are written', () => {
  const { project, changes, names } = planned()
  changes.write({ flush: false })
  expect(JSON.parse(project.read('jsconfig.json'))).toEqual({
    compilerOptions: { paths: { '@/*': ['./src/*'] } },
    include: ['src'],
  })
  expect(JSON.parse(project.read('package.json'))).toEqual({})
  expect(names()).toEqual(['jsconfig.json', 'package.json', 'src'])
})

test('no step is written if a file of a later one has changed meanwhile', () => {
  const { project, changes, names } = planned()
  project.write({ 'package.json': '{ "name": "edited" }' })
  expect(() => changes.write({ flush: false })).toThrow(/package\.json.*Nothing was changed/)
  expect(project.read('package.json')).toBe('{ "name": "edited" }')
  expect(names()).toEqual(['package.json', 'src'])
})
