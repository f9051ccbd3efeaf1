import { expect, test } from 'vitest'
import { ProjectIndex } from '../../src/project/project-index.ts'
import { Workspace } from '../../src/project/workspace.ts'
import { SAVED_AS } from '../cli/support.js'
import { createProject } from '../support/project.js'

function indexOf(files) {
  const manifests = ['apps/shop', 'apps/old', 'example'].map(folder => [`${folder}/package.json`, {}])
  const project = createProject({ ...Object.fromEntries(manifests), ...files })
  return { project, index: new ProjectIndex(new Workspace({ root: project.root })) }
}

function membersOf(files) {
  const { project, index } = indexOf(files)
  return index.members.map(project.relative)
}

const BLOCK = `# café\npackages:\n  - apps/* # all apps\n  - '!apps/old'\n`

test.for([
  ['a block', BLOCK],
  ['a flow list', `packages: ["apps/*", '!apps/old']`],
  ['JSON', JSON.stringify({ packages: ['./apps/*/', '!./apps/old'] })],
  ['a list that is not indented', 'packages:\n- apps/shop\n'],
  ['an anchor', 'all: &all [apps/shop]\npackages: *all\n'],
  ['other lists beside it', 'onlyBuiltDependencies:\n  - example\npackages:\n  - apps/shop\n'],
  ['carriage returns alone', BLOCK.replaceAll('\n', '\r')],
  ...Object.entries(SAVED_AS).map(([form, save]) => [form, save(BLOCK)]),
])('the members in pnpm-workspace.yaml are read from %s', ([, text]) => {
  expect(membersOf({ 'pnpm-workspace.yaml': text })).toEqual(['apps/shop'])
})

test.for(['', '# nothing yet\n', 'packages:\n', 'catalog:\n  example: 1.0.0\n'])('%j lists no member', text => {
  expect(membersOf({ 'pnpm-workspace.yaml': text })).toEqual([])
})

test.for([
  ['packages:\n  - apps/*\n - example\n', /pnpm-workspace\.yaml:3:\d+: Invalid YAML/],
  ['packages:\n  - */shop\n', /pnpm-workspace\.yaml.*: Invalid YAML/],
])('broken YAML is an error that names the file: %j', ([text, message]) => {
  expect(() => membersOf({ 'pnpm-workspace.yaml': text })).toThrow(message)
})

test.for([[['apps/shop']], [{ packages: ['apps/*', '!apps/old'] }]])('"workspaces" may be %j', ([workspaces]) => {
  expect(membersOf({ 'package.json': { workspaces } })).toEqual(['apps/shop'])
})

test.for([
  [{}, 'npm'],
  [{ 'yarn.lock': '' }, 'yarn'],
  [{ 'bun.lockb': '' }, 'bun'],
  [{ 'package.json': { packageManager: 'pnpm@10.0.0' }, 'package-lock.json': '' }, 'pnpm'],
])("a member has its workspace's package manager: %j", ([files, name]) => {
  const { index } = indexOf(files)
  expect(index.packageManagerOf(`${index.workspace.root}/apps/shop`).name).toBe(name)
})
