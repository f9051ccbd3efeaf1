// Follows the README and each guide, in a fresh project, with the packed package.
import { execSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { createProject, repository, versionOf } from '../support/project.js'
import { stepsIn, textOf } from './pages.js'

const CREATE_VITE = 'create-vite@9.4.1'
let tarball

beforeAll(() => {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'aliases-docs-'))
  execSync(`npm pack --ignore-scripts --pack-destination "${folder}"`, { cwd: repository, stdio: 'ignore' })
  tarball = path.join(folder, fs.readdirSync(folder)[0])
})
afterAll(() => fs.rmSync(path.dirname(tarball), { recursive: true }))

/** An install gets our tarball, and the versions that the other tests use. */
function pinned(command) {
  if (!command.startsWith('npm install')) return command
  const pin = word =>
    word === 'unplugin-aliases' ? `"${tarball}"` : word[0] === '-' ? word : `${word}@${versionOf(word)}`
  return ['npm install', ...command.split(' ').slice(2).map(pin)].join(' ')
}

function run(project, command) {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^(?:VITEST|NODE_ENV$|npm_config_local_prefix$)/.test(name),
  )
  const env = {
    ...Object.fromEntries(own),
    NO_COLOR: '1',
    CI: '1',
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  }
  const { status, stdout, stderr } = spawnSync(pinned(command), {
    cwd: project.root,
    env,
    shell: true,
    encoding: 'utf8',
    timeout: 240_000,
  })
  return { status, output: (stdout + stderr).trim() }
}

/** In a page's output, `…` stands for any text. */
function patternFor(shown) {
  const parts = shown.split(/\s*…\s*/).map(part => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
  return new RegExp(`^${parts.join('[^]*')}$`)
}

const withoutIndents = text => text.replace(/^ +/gm, '')

function follow(project, text) {
  for (const { file, code, command, output, excerpt } of stepsIn(text)) {
    if (file) project.write({ [file]: code })
    // A block that names no file shows a part of what `init` has written.
    if (excerpt) expect(withoutIndents(project.read('tsconfig.app.json'))).toContain(withoutIndents(excerpt))
    if (!command) continue
    const result = run(project, command)
    if (output === undefined) expect(result.status, `${command}\n${result.output}`).toBe(0)
    else expect(result.output).toMatch(patternFor(output))
  }
}

const emptyProject = () => createProject({ 'package.json': { type: 'module' } })

function viteApp() {
  const project = createProject({}, { folder: 'shop' })
  project.remove('package.json')
  const { status, output } = run(project, `npx --yes ${CREATE_VITE} . --template react-ts --eslint --no-interactive`)
  expect(status, output).toBe(0)
  return project
}

const guides = fs.readdirSync(path.join(repository, 'docs/guides'))

test.for(guides)('%s', name =>
  follow(name === 'first-alias.md' ? viteApp() : emptyProject(), textOf(`docs/guides/${name}`)),
)

test('the README leads from create-vite to an alias in the build, in Vitest and in ESLint', () => {
  const project = viteApp()
  const [firstScreen, ...sections] = textOf('README.md').split(/^## /m)
  const [{ excerpt: anImport }] = stepsIn(firstScreen).slice(-1)
  follow(project, firstScreen.slice(0, firstScreen.lastIndexOf('\n\n```')))
  project.write({
    'src/main.tsx': project.read('src/main.tsx').replace(/^import App .*/m, anImport),
    'src/App.tsx': `export default function App() { return 'reached the app' }\n`,
    'src/app.test.ts': `import { expect, test } from 'vitest'\n${anImport}\ntest('app', () => expect(App()).toBe('reached the app'))\n`,
  })
  expect(project.read('src/main.tsx')).toContain(`'@/App`)
  follow(
    project,
    sections.find(section => section.startsWith('Vitest and ESLint')),
  )
  follow(project, '\n\n```sh\nnpm run build\n```')
  const assets = fs.readdirSync(project.path('dist/assets'))
  expect(assets.map(name => project.read(`dist/assets/${name}`)).join()).toContain('reached the app')

  project.write({ 'src/broken.ts': `import '@/Ap'\n` })
  expect(run(project, 'npx eslint src').output).toContain('Did you mean src/App.tsx?')
})
