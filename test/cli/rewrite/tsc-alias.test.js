import fs from 'node:fs'
import { expect, test } from 'vitest'
import { setUp, withAlias } from '../support.js'

const building = rest => withAlias({ rootDir: 'src', outDir: 'dist' }, rest)

test('follows or names each setting under "tsc-alias", also in a base', () => {
  const project = setUp({
    'base.json': { 'tsc-alias': { resolveFullPaths: true, verbose: false, replacers: {} } },
    'tsconfig.json': building({ extends: './base.json', 'tsc-alias': { verbose: true, fileExtensions: {}, other: 1 } }),
    'dist/main.js': "require('./a')",
    'dist/a.js': '',
  })
  const { stdout, stderr } = project.ok('rewrite')
  expect(project.read('dist/main.js')).toBe("require('./a.js')")
  expect(stdout).toBe('dist/main.js\nRewrote 1 import in 1 file.\n')
  expect(stderr.match(/^.* is ignored/gm)).toEqual([
    'base.json:5:5: "replacers" under "tsc-alias" is ignored',
    expect.stringMatching(/^tsconfig.json:\d+:5: "fileExtensions"/),
    expect.stringMatching(/^tsconfig.json:\d+:5: "other"/),
  ])
})

test.for(['-fe', '--resolve-full-extension'])('the hint for %s leads to output that Node runs', flag => {
  const project = setUp({
    'tsconfig.json': building(),
    'src/main.ts': "import '@/a'\nimport './b'",
    'src/a.ts': "console.log('a')",
    'src/b/index.ts': "console.log('b')",
  })
  project.tsc('ts7')
  expect(project.cli('rewrite', '-f', flag, '.mjs')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Leave it out: .* rename the files before rewriting/),
  })
  for (const name of ['main', 'a', 'b/index'])
    fs.renameSync(project.path(`dist/${name}.js`), project.path(`dist/${name}.mjs`))
  project.ok('rewrite', '-f')
  expect(project.node(['dist/main.mjs']).stdout).toBe('a\nb\n')
})
