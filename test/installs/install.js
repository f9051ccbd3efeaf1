// Installs the tools that a folder of tests needs: `node install.js servers`.
import { execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

/** The folders of tests that share each install. An install is separate only if its versions must differ. */
const INSTALLS = {
  current: [
    'package',
    'servers',
    'stylesheets',
    'frameworks/builds',
    'frameworks/babel-plugins',
    'frameworks/esbuild-plugins',
  ],
  // These frameworks need a newer Node than the oldest that we support.
  apps: ['frameworks/apps'],
  // SvelteKit's output needs `cookie` 0.6 at the top of node_modules, and Astro's needs version 2 there.
  recipes: ['frameworks/recipes'],
  // ESLint 10, where the checkout has version 9. unloader and dependency-cruiser need a newer Node too.
  extras: ['frameworks/extras'],
  // Create React App needs React 18 and TypeScript 4.
  craco: ['frameworks/craco'],
}

/** These packages get their binary from the registry in an install script. No other install script runs. */
const WITH_BINARY = ['node', 'bun']

function installOnce(cwd) {
  const lock = fs.readFileSync(path.join(cwd, 'package-lock.json'), 'utf8')
  const installedLock = path.join(cwd, 'node_modules/.installed-lock')
  if (fs.existsSync(installedLock) && fs.readFileSync(installedLock, 'utf8') === lock) return
  const npm = command => execSync(`npm ${command} --loglevel error`, { cwd, stdio: 'inherit' })
  npm('ci --ignore-scripts --prefer-offline')
  const withBinary = WITH_BINARY.filter(name => fs.existsSync(path.join(cwd, 'node_modules', name)))
  if (withBinary.length) npm(`rebuild ${withBinary.join(' ')}`)
  fs.writeFileSync(installedLock, lock)
}

for (const folder of process.argv.slice(2)) {
  const name = Object.keys(INSTALLS).find(install => INSTALLS[install].includes(folder))
  if (!name) throw new Error(`No install is listed for test/${folder}.`)
  installOnce(path.join(import.meta.dirname, name))
  const link = path.join(import.meta.dirname, '..', folder, 'node_modules')
  fs.rmSync(link, { recursive: true, force: true })
  fs.symlinkSync(path.join(import.meta.dirname, name, 'node_modules'), link, 'junction')
}
