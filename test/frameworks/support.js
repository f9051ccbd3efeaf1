import { spawn } from 'node:child_process'
import fs from 'node:fs'
import net from 'node:net'
import path from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { openPage } from '../support/browser.js'
import { createProject, packageFolder, tsconfig } from '../support/project.js'

/** A test that only `LONG=1` runs. */
export const longTest = test.runIf(process.env.LONG)

/** The install of the folder that holds the running test. */
export const installed = () => fs.realpathSync(path.join(path.dirname(expect.getState().testPath), 'node_modules'))

function mirror(from, to) {
  fs.mkdirSync(to, { recursive: true })
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [from, to].map(folder => path.join(folder, entry.name))
    if (entry.isDirectory()) mirror(source, target)
    else if (entry.isFile()) linkOrCopy(source, target)
  }
}

function linkOrCopy(source, target) {
  try {
    fs.linkSync(source, target)
  } catch {
    // Hard links do not cross devices.
    fs.copyFileSync(source, target)
  }
}

/** A project whose root has the frameworks as real folders, since Turbopack and Metro follow no link that leaves their root. */
export function frameworkProject(files, options) {
  const project = createProject(files, options)
  mirror(installed(), path.join(project.root, 'node_modules'))
  project.link(
    project.relative(path.join(project.root, 'node_modules/unplugin-aliases')),
    packageFolder('unplugin-aliases'),
  )
  return project
}

const ownPaths = tsconfig({ target: 'es2022', skipLibCheck: true, paths: { '@/*': ['./src/*'] } })

/** `app` and `kit` both use `@/*`, and both have `src/owner.ts`, which tells whose it is. */
export const TWO_PACKAGES = {
  'package.json': { private: true, workspaces: ['app', 'kit'] },
  'app/package.json': { name: 'app', type: 'module', dependencies: { kit: '*' } },
  'app/tsconfig.json': ownPaths,
  'app/src/owner.ts': `export const owner: string = 'owner-is-app'`,
  'kit/package.json': { name: 'kit', type: 'module', exports: { '.': './src/index.ts', './*': './src/*' } },
  'kit/tsconfig.json': ownPaths,
  'kit/src/index.ts': `export { owner } from '@/owner'`,
  'kit/src/owner.ts': `export const owner: string = 'owner-is-kit'`,
}

/** Imports that make `owners` the text `owner-is-app owner-is-kit`. */
export const IMPORT_OWNERS = `import { owner as ofApp } from '@/owner'
import { owner as ofKit } from 'kit'
const owners = ofApp + ' ' + ofKit
`
export const OWNERS = 'owner-is-app owner-is-kit'

/** The two packages and `files`, below a link to the install. A file given as `undefined` is left out. */
export function workspace(files, links) {
  const entries = Object.entries({ ...TWO_PACKAGES, ...files }).filter(([, content]) => content !== undefined)
  return createProject(Object.fromEntries(entries), {
    root: 'app',
    install: ['unplugin-aliases'],
    links: { node_modules: installed(), 'app/node_modules/kit': 'kit', ...links },
  })
}

/** The text of every file below a folder whose name matches. */
export function readAll(project, folder, pattern) {
  const names = fs.readdirSync(project.path(folder), { recursive: true }).filter(name => pattern.test(name))
  return names.map(name => project.read(`${folder}/${name}`)).join('\n')
}

/** The different matches in a text, sorted. */
export const allOf = (pattern, text) => [...new Set(text.match(new RegExp(pattern, 'g')))].sort()

/** Starts a command of the install, with the install's Node if it has one. */
function start(project, command, args, { cwd = project.root, env } = {}) {
  const bin = path.join(installed(), '.bin')
  const child = spawn(command, args, {
    cwd,
    detached: true,
    stdio: ['pipe', 'pipe', 'pipe'],
    env: {
      ...process.env,
      PATH: bin + path.delimiter + process.env.PATH,
      NODE_ENV: undefined,
      NODE_PATH: undefined,
      VITEST: undefined,
      TEST: undefined,
      CI: '1',
      NO_COLOR: '1',
      DO_NOT_TRACK: '1',
      ASTRO_TELEMETRY_DISABLED: '1',
      EXPO_NO_TELEMETRY: '1',
      EXPO_OFFLINE: '1',
      NEXT_TELEMETRY_DISABLED: '1',
      NUXT_TELEMETRY_DISABLED: '1',
      STORYBOOK_DISABLE_TELEMETRY: '1',
      ...env,
    },
  })
  const state = { output: '', code: undefined }
  for (const stream of [child.stdout, child.stderr]) stream.on('data', text => (state.output += text))
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', code => resolve(Object.assign(state, { code: code ?? 1 })))
  })
  onTestFinished(async () => {
    if (state.code === undefined && child.pid) process.kill(-child.pid, 'SIGKILL')
    await ended
  })
  return { state, ended }
}

/** Runs a command line, whose words hold no spaces. `output` is all that it printed. */
export function run(project, line, settings) {
  const [command, ...args] = line.split(' ')
  return start(project, command, args, settings).ended
}

/** As `run`, for a command that must succeed. Gives its output. */
export async function succeed(project, line, settings) {
  const { code, output } = await run(project, line, settings)
  expect(code, output).toBe(0)
  return output
}

function freePort() {
  return new Promise(resolve => {
    const server = net.createServer().listen(0, '127.0.0.1', () => {
      const { port } = server.address()
      server.close(() => resolve(port))
    })
  })
}

/** Starts a server until the test ends. `PORT` in the line and in the environment is a free port. */
export async function serve(project, line, { cwd, env } = {}) {
  const port = await freePort()
  const [command, ...args] = line.replace('PORT', port).split(' ')
  const { state } = start(project, command, args, { cwd, env: { ...env, PORT: port, HOST: '127.0.0.1' } })
  const textAt = url =>
    fetch(`http://127.0.0.1:${port}${url}`).then(
      response => response.text(),
      () => '',
    )
  return {
    state,
    origin: `http://127.0.0.1:${port}`,
    /** Waits until the URL answers with the text. */
    async expectAt(url, text) {
      const deadline = Date.now() + 90_000
      let answer = await textAt(url)
      while (!answer.includes(text) && state.code === undefined && Date.now() < deadline) {
        await new Promise(resolve => setTimeout(resolve, 500))
        answer = await textAt(url)
      }
      expect(answer, state.output).toContain(text)
    },
  }
}

/** Opens a page in Chromium, and waits until its text has exactly these marks, such as `island-of-kit`. */
export async function expectInBrowser(server, url, marks) {
  await server.expectAt(url, '<')
  const page = await openPage()
  await page.goto(server.origin + url, { timeout: 90_000 })
  const shown = async () => allOf('[a-z]+-of-(?:app|kit)', await page.innerText('body').catch(() => ''))
  await expect.poll(shown, { timeout: 40_000, message: server.state.output }).toEqual(marks.toSorted())
}

/** The same files in `app/src` and in `kit/src`. `WHO` in their text is the package's name. */
export const inBoth = files =>
  Object.fromEntries(
    ['app', 'kit'].flatMap(who =>
      Object.entries(files).map(([name, text]) => [`${who}/src/${name}`, text.replaceAll('WHO', who)]),
    ),
  )

/** Hosts put the plugin's name in brackets. Rolldown's table of slow plugins names it without. */
export const OUR_WARNING = /unplugin-aliases[\w:-]*\]/
