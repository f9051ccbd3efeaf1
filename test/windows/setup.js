// Installs Node for Windows, the Windows builds of our development dependencies, and the built package.
import { execSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { missingPrograms, setUpSystem, unlessDone, workFolder } from './system.js'

const repository = path.join(import.meta.dirname, '../..')

function copy(names, folder) {
  for (const name of names) fs.cpSync(path.join(repository, name), path.join(folder, name), { recursive: true })
}

function installPackages() {
  const manifests = ['package.json', 'package-lock.json']
  copy(manifests, workFolder)
  const cpu = process.platform === 'win32' ? process.arch : 'x64'
  execSync(`npm ci --os win32 --cpu ${cpu} --ignore-scripts --prefer-offline --no-audit --loglevel error`, {
    cwd: workFolder,
    stdio: 'inherit',
  })
  // The projects below this folder must not belong to our package.
  for (const name of manifests) fs.rmSync(path.join(workFolder, name))
}

const missing = missingPrograms()
if (missing.length) {
  console.error(`The Windows tests need:\n${missing.map(program => `- ${program}`).join('\n')}`)
  process.exit(1)
}
if (!process.argv.includes('--check')) {
  setUpSystem()
  unlessDone('packages', fs.readFileSync(path.join(repository, 'package-lock.json'), 'utf8'), installPackages)
  const installed = path.join(workFolder, 'node_modules/unplugin-aliases')
  fs.rmSync(installed, { recursive: true, force: true })
  copy(['package.json', 'babel', 'dist'], installed)
}
