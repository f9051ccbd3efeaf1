import { spawnSync } from 'node:child_process'
import { expect, test } from 'vitest'
import { createProject, markers, tsconfig } from '../../support/project.js'

test('DEBUG logs each decision', () => {
  const project = createProject(
    { 'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }), ...markers('src/a.ts') },
    { install: ['unplugin-aliases'] },
  )
  const script = `const { resolve } = require('unplugin-aliases/core').createResolver(); resolve('@/a', 'main.ts'); resolve('dep', 'main.ts')`
  const { stderr } = spawnSync(process.execPath, ['-e', script], {
    cwd: project.root,
    env: { ...process.env, DEBUG: 'other,unplugin-aliases' },
    encoding: 'utf8',
  })
  expect(stderr).toContain(`"@/a" from main.ts -> ${project.path('src/a.ts')}, by paths "@/*"`)
  expect(stderr).toContain('"dep" from main.ts -> no rule')
})
