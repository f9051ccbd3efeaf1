// The playground, whose configs extend a package, under a real install by each of the other package managers.
import { execFileSync, execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { createProject, repository } from '../support/project.js'

const registry = execSync('npm config get registry', { encoding: 'utf8' }).trim()
const caFile = execSync('npm config get cafile', { encoding: 'utf8' }).trim()

const MANAGERS = {
  pnpm: {
    bin: path.join(import.meta.dirname, 'node_modules/pnpm/bin/pnpm.cjs'),
    files: { 'pnpm-workspace.yaml': 'packages: ["apps/*", "packages/*"]\n' },
    proof: 'node_modules/.pnpm',
  },
  yarn: {
    bin: path.join(import.meta.dirname, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js'),
    // Yarn does not read npm's settings.
    files: {
      'yarn.lock': '',
      '.yarnrc.yml': {
        nodeLinker: 'pnp',
        enableTelemetry: false,
        enableImmutableInstalls: false,
        npmRegistryServer: registry,
        unsafeHttpWhitelist: [new URL(registry).hostname],
        ...(fs.existsSync(caFile) && { httpsCaFilePath: caFile }),
      },
    },
    proof: '.pnp.cjs',
  },
}

test.for(Object.keys(MANAGERS))('%s', { timeout: 600_000 }, name => {
  const { bin, files, proof } = MANAGERS[name]
  const project = createProject(files)
  fs.cpSync(path.join(repository, 'playground'), project.dir, {
    recursive: true,
    filter: source => !['node_modules', 'dist', 'package-lock.json'].includes(path.basename(source)),
  })
  execSync(`npm pack --ignore-scripts --pack-destination "${project.dir}"`, { cwd: repository, stdio: 'pipe' })
  const tarball = fs.readdirSync(project.dir).find(file => file.endsWith('.tgz'))
  for (const file of ['apps/shop/package.json', 'packages/ui/package.json']) {
    project.write({
      [file]: project.read(file).replaceAll('"*"', '"workspace:*"').replace('file:../../..', `file:../../${tarball}`),
    })
  }
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([key]) => !/^(?:VITEST|NODE_ENV|NODE_PATH)/.test(key)),
  )
  const node = (...args) => {
    try {
      return execFileSync(process.execPath, args, { cwd: project.dir, env, encoding: 'utf8' })
    } catch (error) {
      throw new Error(`${error.stdout}${error.stderr}`)
    }
  }
  node(bin, 'install')
  expect(fs.existsSync(project.path(proof))).toBe(true)
  const report = node('run.js', `"${process.execPath}" "${bin}"`)
  expect(
    node(
      bin,
      ...(name === 'yarn' ? ['workspace', '@playground/shop'] : ['--dir', 'apps/shop', 'exec']),
      'unplugin-aliases',
      'list',
    ),
  ).toMatch(/@theme\/\* +\S+ +2 /)
  for (const file of ['apps/shop/src/labels.ts', 'packages/ui/src/labels.ts', 'shared/money.ts'])
    expect(report.split(`-> ${file}`)).toHaveLength(5)
})
