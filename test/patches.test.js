import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { repository } from './support/project.js'

const PATCH_FILE = /\/patches(?:\/[\w-]+)?\.ts$/

test('the table in docs/architecture.md lists each patch, with a test file that exists', () => {
  const sources = fs.readdirSync(path.join(repository, 'src'), { recursive: true })
  const patches = sources.map(file => file.replaceAll(path.sep, '/')).filter(file => PATCH_FILE.test(file))
  const page = fs.readFileSync(path.join(repository, 'docs/architecture.md'), 'utf8')
  const rows = [...page.matchAll(/^\| `([^`]+)` \|.*\| `([^`]+)` \|$/gm)].filter(([, file]) => PATCH_FILE.test(file))
  expect([...new Set(rows.map(([, file]) => file))].sort()).toEqual(patches.sort())
  const tests = rows.map(([, , name]) => path.join(repository, 'test', `${name}.test.js`))
  expect(tests.filter(file => !fs.existsSync(file))).toEqual([])
})
