// Installs Next.js and Storybook, builds the package, and runs the tests of this folder. Arguments go to Vitest.
import { execSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'

const here = fileURLToPath(new URL('.', import.meta.url))
const repository = path.resolve(here, '../../..')
const lock = fs.readFileSync(path.join(here, 'package-lock.json'), 'utf8')
const installed = path.join(here, 'node_modules/.installed-lock')

if (!fs.existsSync(installed) || fs.readFileSync(installed, 'utf8') !== lock) {
  execSync('npm ci --ignore-scripts', { cwd: here, stdio: 'inherit' })
  fs.writeFileSync(installed, lock)
}
execSync('npm run build', {
  cwd: repository,
  stdio: ['ignore', 'ignore', 'inherit'],
  env: { ...process.env, SKIP_TYPES: '1' },
})

const vitest = [
  path.join(repository, 'node_modules/vitest/vitest.mjs'),
  'run',
  '--config',
  path.join(here, 'vitest.config.js'),
  ...process.argv.slice(2),
]
process.exitCode = spawnSync(process.execPath, vitest, { cwd: repository, stdio: 'inherit' }).status ?? 1
