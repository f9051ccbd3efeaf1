// Installs the frameworks, and runs their real builds: `node run.js [folder] [arguments for Vitest]`.
import { execFileSync, execSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

const here = import.meta.dirname
const repository = path.resolve(here, '../..')

const FOLDERS = ['builds', 'craco', 'babel-plugins', 'esbuild-plugins', 'apps', 'extras', 'recipes']
const args = process.argv.slice(2)
const byDefault = FOLDERS.filter(name => name !== 'recipes' || process.env.LONG)
const folders = FOLDERS.includes(args[0]) ? [args.shift()] : byDefault

function isBuilt() {
  const changedAt = file => fs.statSync(path.join(repository, file), { throwIfNoEntry: false })?.mtimeMs ?? 0
  const builtAt = changedAt('dist/index.mjs')
  const sources = fs.readdirSync(path.join(repository, 'src'), { recursive: true })
  return sources.every(file => changedAt(`src/${file}`) < builtAt)
}

const install = [path.join(here, '../installs/install.js'), ...folders.map(name => `frameworks/${name}`)]
execFileSync(process.execPath, install, { stdio: 'inherit' })
if (!isBuilt()) {
  const env = { ...process.env, SKIP_TYPES: '1' }
  execSync('npm run build', { cwd: repository, stdio: ['ignore', 'ignore', 'inherit'], env })
}

const vitest = [
  path.join(repository, 'node_modules/vitest/vitest.mjs'),
  'run',
  '--config',
  path.join(here, 'vitest.config.js'),
]
const others = FOLDERS.filter(name => !folders.includes(name))
const excluded = others.map(name => `--exclude=test/frameworks/${name}/**`)
process.exitCode =
  spawnSync(process.execPath, [...vitest, ...excluded, ...args], { cwd: repository, stdio: 'inherit' }).status ?? 1
