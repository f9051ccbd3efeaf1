// Runs the set-up lines out of the manual itself.
import { exec } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { node, nodeOutput, standard } from '../support/tools.js'
import { codeBlock, projectWith, section, toolFolder } from './support.js'

async function shell(project, command, env) {
  const PATH = [path.dirname(process.execPath), path.join(import.meta.dirname, 'node_modules/.bin'), process.env.PATH]
  const settings = { cwd: project.root, env: { ...process.env, PATH: PATH.join(path.delimiter), ...env } }
  return (await promisify(exec)(command, settings)).stdout.trim()
}

const PLAIN = {
  ...standard(),
  'tsconfig.test.json': standard({ paths: { '@/*': ['./fakes/*'] } })['tsconfig.json'],
  'src/word.js': `module.exports = 'src'`,
  'fakes/word.js': `module.exports = 'fakes'`,
  'app.js': `console.log(require('@/word'))`,
}

test.for([
  ['Node', 'src'],
  ['Another tsconfig for one run', 'fakes'],
])('the command under "%s"', async ([heading, reached]) => {
  expect(await shell(projectWith(PLAIN), codeBlock('node.md', heading))).toBe(reached)
})

test("a program's first line", async () => {
  const app = `${codeBlock('node.md', 'From the program itself')}\n${PLAIN['app.js']}`
  expect(await shell(projectWith({ ...PLAIN, 'app.js': app }), 'node app.js')).toBe('src')
})

test('.mocharc.json', async () => {
  const project = projectWith({
    ...PLAIN,
    '.mocharc.json': codeBlock('node.md', 'Beside a TypeScript loader'),
    'test/a.js': `it(require('@/word'), () => {})`,
  })
  const { passes } = await nodeOutput(project.root, [path.join(toolFolder('mocha'), 'bin/mocha.js'), '-R', 'json'])
  expect(passes).toMatchObject([{ title: 'src' }])
})

const LOADER_ROW = /^\| (.+) \| `(.+)` \|$/gm
const loaders = [...section('node.md', 'Beside a TypeScript loader').matchAll(LOADER_ROW)].map(row => row.slice(1))
const commandFor = name => loaders.find(([loader]) => loader === name)[1]

function twoPackages(type) {
  const module = type === 'module' ? {} : { module: 'commonjs', moduleResolution: undefined }
  const config = (target, rest) => standard({ ...module, paths: { '@/*': [target] } }, rest)['tsconfig.json']
  const project = projectWith(
    {
      'package.json': { type },
      'tsconfig.json': config('./src/*', { include: ['src'], 'ts-node': { transpileOnly: true } }),
      'tsconfig.test.json': config('./fakes/*'),
      'kit/tsconfig.json': config('./lib/*'),
      'src/name.ts': `export const name: string = 'app'`,
      'fakes/name.ts': `export const name: string = 'fake'`,
      'kit/lib/name.ts': `export const name: string = 'kit'`,
      'kit/index.ts': `export { name as kit } from '@/name'`,
      'src/main.ts': `import { name } from '@/name'\nimport { kit } from '../kit/index'\nconsole.log(name, kit)`,
    },
    Object.fromEntries(['tsx', 'ts-node', 'typescript', '@swc-node/register'].map(name => [name, name])),
  )
  // A copy and not a link, since these loaders compile whatever lies outside node_modules.
  fs.unlinkSync(project.path('node_modules/unplugin-aliases'))
  for (const part of ['package.json', 'dist']) {
    const from = path.join(toolFolder('unplugin-aliases'), part)
    fs.cpSync(from, project.path(`node_modules/unplugin-aliases/${part}`), { recursive: true })
  }
  return project
}

test.for(loaders)('beside %s, each package keeps its own aliases', async ([name, command]) => {
  expect(await shell(twoPackages(name.includes('ES modules') ? 'module' : 'commonjs'), command)).toBe('app kit')
})

test("without the hook, SWC still leads a package's alias to the app's file", async () => {
  expect(await shell(twoPackages('commonjs'), 'node -r @swc-node/register src/main.ts')).toBe('app app')
})

test('SWC gives up its aliases also when it is loaded second, but not for a config that was chosen for it', async () => {
  const project = twoPackages('commonjs')
  expect(await shell(project, 'node -r unplugin-aliases/register -r @swc-node/register src/main.ts')).toBe('app kit')
  const chosen = { SWC_NODE_PROJECT: 'tsconfig.test.json' }
  expect(await shell(project, commandFor('SWC, for CommonJS'), chosen)).toBe(
    await shell(project, 'node -r @swc-node/register src/main.ts', chosen),
  )
})

test.for(['jest', 'jest29'])("%s's config, and the first line of a globalSetup that Babel compiles", async name => {
  const project = projectWith({
    ...PLAIN,
    // The linked package does not lie in node_modules, where Jest would leave it alone.
    'jest.config.js': `${codeBlock('jest.md', 'Jest')}
      Object.assign(module.exports, { globalSetup: './setup.js', transformIgnorePatterns: ['/dist/', '/node_modules/'] })`,
    'babel.config.json': { presets: [[toolFolder('@babel/preset-env'), { targets: { node: 'current' } }]] },
    'setup.js': `${codeBlock('jest.md', '`globalSetup` and `globalTeardown`')}
      import word from '@/word'
      export default () => { process.env.WORD = word }`,
    'a.test.js': `import word from '@/word'\ntest('a', () => expect([word, process.env.WORD]).toEqual(['src', 'src']))`,
  })
  const jest = path.join(toolFolder(name), 'bin/jest.js')
  const result = await node(project.root, [jest, '-i', '--no-watchman', '--cacheDirectory', project.path('.cache')])
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('1 passed') })
})
