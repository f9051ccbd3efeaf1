// Installs the frameworks, and runs their real builds: `node run.js [folder] [arguments for Vitest]`.
import { execSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

const here = import.meta.dirname
const repository = path.resolve(here, '../..')

/** Each folder has its own package.json. These packages of it fetch their binary from the registry in an install script. */
const FOLDERS = {
  builds: [],
  craco: [],
  'babel-plugins': [],
  'esbuild-plugins': [],
  apps: ['node'],
  recipes: ['node', 'bun'],
}
const args = process.argv.slice(2)
const byDefault = Object.keys(FOLDERS).filter(name => name !== 'recipes' || process.env.LONG)
const folders = Object.hasOwn(FOLDERS, args[0]) ? [args.shift()] : byDefault

function install(name) {
  const cwd = path.join(here, name)
  const lock = fs.readFileSync(path.join(cwd, 'package-lock.json'), 'utf8')
  const installed = path.join(cwd, 'node_modules/.installed-lock')
  if (fs.existsSync(installed) && fs.readFileSync(installed, 'utf8') === lock) return
  const npm = command => execSync(`npm ${command} --loglevel error`, { cwd, stdio: 'inherit' })
  npm('ci --ignore-scripts --prefer-offline')
  if (FOLDERS[name].length) npm(`rebuild ${FOLDERS[name].join(' ')}`)
  fs.writeFileSync(installed, lock)
}

function isBuilt() {
  const changedAt = file => fs.statSync(path.join(repository, file), { throwIfNoEntry: false })?.mtimeMs ?? 0
  const builtAt = changedAt('dist/index.mjs')
  const sources = fs.readdirSync(path.join(repository, 'src'), { recursive: true })
  return sources.every(file => changedAt(`src/${file}`) < builtAt)
}

folders.forEach(install)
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
const others = Object.keys(FOLDERS).filter(name => !folders.includes(name))
const excluded = others.map(name => `--exclude=test/frameworks/${name}/**`)
process.exitCode =
  spawnSync(process.execPath, [...vitest, ...excluded, ...args], { cwd: repository, stdio: 'inherit' }).status ?? 1
