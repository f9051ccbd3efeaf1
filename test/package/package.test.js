// The package as users get it, in a folder that knows nothing of this checkout.
import { execFileSync, execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { createProject, markers, repository, tsconfig, versionOf } from '../support/project.js'

const run = (command, cwd) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' })

const SOURCES = {
  'npm pack'(project) {
    run(`npm pack --ignore-scripts --pack-destination "${project.dir}"`, repository)
    return `./${fs.readdirSync(project.dir).find(name => name.endsWith('.tgz'))}`
  },
  // A repository of the files as they are now, whether they are committed or not.
  'a git URL'(project) {
    for (const file of run('git ls-files --cached --others --exclude-standard', repository).trim().split('\n')) {
      if (fs.existsSync(path.join(repository, file)))
        project.write({ [`source/${file}`]: fs.readFileSync(path.join(repository, file)) })
    }
    run(
      'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test',
      project.path('source'),
    )
    return `git+${pathToFileURL(project.path('source'))}`
  },
}

const buildWith = (
  esbuild,
  aliases,
) => `${esbuild}.build({ entryPoints: ['src/main.ts'], bundle: true, write: false, plugins: [${aliases}({ alias: { '~': './src' } })] })
  .then(({ outputFiles }) => eval(outputFiles[0].text))`

test.for(Object.keys(SOURCES))('installed from %s, it works by import and by require', { timeout: 600_000 }, source => {
  const project = createProject({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    ...markers('src/a.ts', 'src/b.ts'),
    'src/main.ts': `import a from '@/a'; import b from '~/b'; console.log(a.file, b.file)`,
    'build.mjs': `import esbuild from 'esbuild'; import aliases from 'unplugin-aliases/esbuild'; ${buildWith('esbuild', 'aliases')}`,
    'build.cjs': buildWith(`require('esbuild')`, `require('unplugin-aliases/esbuild')`),
  })
  run(`npm install --prefer-offline "${SOURCES[source](project)}" esbuild@${versionOf('esbuild')}`, project.dir)
  const node = (...args) => execFileSync(process.execPath, args, { cwd: project.dir, encoding: 'utf8' }).trim()
  expect([node('build.mjs'), node('build.cjs')]).toEqual(['src/a.ts src/b.ts', 'src/a.ts src/b.ts'])
  expect(run('npm exec --no -- unplugin-aliases explain @/a', project.dir)).toContain('a.ts')

  // No host but esbuild is installed, and yet every entry point loads.
  const { exports } = JSON.parse(project.read('node_modules/unplugin-aliases/package.json'))
  expect(
    node(
      '-e',
      Object.keys(exports)
        .map(entry => `require('unplugin-aliases${entry.slice(1)}');`)
        .join(''),
    ),
  ).toBe('')
  expect(
    node(
      '-p',
      `['vite', 'rollup', 'rolldown', 'webpack', 'rspack'].map(name => typeof require('unplugin-aliases/' + name)).join()`,
    ),
  ).toBe(Array(5).fill('function').join())
})
