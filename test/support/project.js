import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'

export const repository = fileURLToPath(new URL('../..', import.meta.url))

/** The folder of a development dependency, or of this package: the checkout, or its packed copy where one is installed. */
export function packageFolder(name) {
  const installed = path.join(repository, 'node_modules', name)
  return name === 'unplugin-aliases' && !fs.existsSync(installed) ? repository : installed
}

export const versionOf = name =>
  JSON.parse(fs.readFileSync(path.join(packageFolder(name), 'package.json'), 'utf8')).version
export const majorOf = name => Number.parseInt(versionOf(name))

export const tsconfig = (options, rest) => ({
  compilerOptions: { module: 'esnext', moduleResolution: 'bundler', jsx: 'preserve', ...options },
  ...rest,
})

/** A module that tells which file it is. */
export const marker = file => `export default { file: ${JSON.stringify(file)} }\n`
export const markers = (...files) => Object.fromEntries(files.map(file => [file, marker(file)]))

export const npmPackage = (name, folder = `node_modules/${name}`) => ({
  [`${folder}/package.json`]: { name, version: '1.0.0', main: 'index.js' },
  ...markers(`${folder}/index.js`),
})

/** As `writeProject`, removed after the test. */
export function createProject(files, settings) {
  const project = writeProject(files, settings)
  onTestFinished(project.dispose)
  return project
}

/**
 * Writes files to a temporary folder in `parent`. An object is written as JSON.
 * `root` is the app's folder, `links` maps a link to its target, and `install` links real packages into the root.
 */
export function writeProject(files, { root = '.', links = {}, install = [], folder = '', parent = os.tmpdir() } = {}) {
  const top = fs.realpathSync.native(fs.mkdtempSync(path.join(parent, 'aliases-test-')))
  const dir = path.join(top, folder)
  const place = name => {
    fs.mkdirSync(path.dirname(path.join(dir, name)), { recursive: true })
    return path.join(dir, name)
  }
  const project = {
    dir,
    dispose: () => fs.rmSync(top, { recursive: true, force: true, maxRetries: 3 }),
    root: path.resolve(dir, root),
    path: name => path.join(dir, name),
    relative: file => path.relative(dir, file).replaceAll(path.sep, '/'),
    read: name => fs.readFileSync(path.join(dir, name), 'utf8'),
    remove: name => fs.rmSync(path.join(dir, name), { recursive: true }),
    link: (name, target) => fs.symlinkSync(path.resolve(dir, target), place(name), 'junction'),
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        fs.writeFileSync(
          place(name),
          typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content, null, 2),
        )
      }
    },
  }
  project.write({ [path.posix.join(root, 'package.json')]: { name: 'app' }, ...files })
  for (const [name, target] of Object.entries(links)) project.link(name, target)
  for (const name of install) project.link(path.join(root, 'node_modules', name), packageFolder(name))
  return project
}
