// Reaches each dependency that the bundlers' tests do not. `npm run test:versions` runs this with all of them at their floors.
import { execFileSync, spawn } from 'node:child_process'
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { createImportResolver } from 'unplugin-aliases/eslint'
import { expect, onTestFinished, test } from 'vitest'
import { createProject, markers, npmPackage, packageFolder, tsconfig } from './support/project.js'

const product = packageFolder('unplugin-aliases')
const cli = path.join(product, 'dist/cli.mjs')
const config = tsconfig(
  { outDir: 'dist', rootDir: 'src', paths: { '@/*': ['./src/*'] } },
  { include: ['src/**/*.ts', 'src/**/*.vue'] },
)

test.runIf(process.env.FLOORS)('the installed versions are the floors', () => {
  const floors = JSON.parse(process.env.FLOORS)
  const { resolve } = createRequire(cli)
  const versionOf = name => {
    const manifest = resolve
      .paths(name)
      .map(folder => path.join(folder, name, 'package.json'))
      .find(fs.existsSync)
    return JSON.parse(fs.readFileSync(manifest, 'utf8')).version
  }
  expect(Object.fromEntries(Object.keys(floors).map(name => [name, versionOf(name)]))).toEqual(floors)
})

test('the command line reads comments, globs, ignore files, components and stylesheets, and prints a diff', () => {
  const project = createProject({
    'tsconfig.json': `// The app\n${JSON.stringify(config)}`,
    '.gitignore': 'src/made.ts\n',
    ...markers('src/sum.ts'),
    'src/made.ts': `import '@/ignored'`,
    'src/main.ts': `import '@/sum'\n`,
    'src/App.vue': `<script>import '@/summ'</script>`,
  })
  const run = (...args) =>
    execFileSync(process.execPath, [cli, ...args], { cwd: project.root, encoding: 'utf8', stdio: 'pipe' })
  expect(run('migrate', 'to-relative')).toContain(
    `--- a/src/main.ts\n+++ b/src/main.ts\n@@ -1,1 +1,1 @@\n-import '@/sum'\n+import './sum'`,
  )
  expect(() => run('check')).toThrow(
    expect.objectContaining({ stdout: expect.stringMatching(/App\.vue:1:\d+ error[^]*sum[^]*1 error/) }),
  )
})

test("init reads pnpm's workspace", () => {
  const project = createProject({
    'pnpm-workspace.yaml': 'packages: [apps/*]',
    'apps/shop/package.json': { scripts: { build: 'vite build' } },
    'apps/shop/tsconfig.json': config,
  })
  const report = execFileSync(process.execPath, [cli, 'init'], { cwd: project.root, encoding: 'utf8', stdio: 'pipe' })
  expect(report).toContain('+++ b/apps/shop/vite.config.mjs')
})

test('rewrite watches the output and keeps its map', async () => {
  const map = { version: 3, sources: ['../src/main.ts'], names: [], mappings: 'AAAA,eAAe' }
  const project = createProject({
    'tsconfig.json': config,
    ...markers('src/sum.ts', 'src/main.ts', 'dist/sum.js'),
    'dist/main.js.map': map,
  })
  const child = spawn(process.execPath, [cli, 'rewrite', '--watch'], { cwd: project.root })
  onTestFinished(() => void child.kill())
  await new Promise(resolve => [child.stdout, child.stderr].forEach(stream => stream.once('data', resolve)))
  project.write({ 'dist/main.js': `import '@/sum';x()\n//# sourceMappingURL=main.js.map` })
  await expect.poll(() => project.read('dist/main.js'), { timeout: 30_000 }).toContain(`'./sum.js'`)
  await expect.poll(() => JSON.parse(project.read('dist/main.js.map')).mappings).toBe('AAAA,kBAAe')
})

test('the ESLint resolver finds a package', () => {
  const project = createProject(npmPackage('dep'))
  expect(createImportResolver().resolve('dep', project.path('main.js'))).toEqual({
    found: true,
    path: project.path('node_modules/dep/index.js'),
  })
})
