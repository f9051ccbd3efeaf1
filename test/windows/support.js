import path from 'node:path'
import { createProject } from '../support/project.js'
import { onWindows, secondDrive, windowsNode, workFolder } from './system.js'

const asOnDisk = folder => folder.replace(/^[a-z]:/, drive => drive.toUpperCase())

/** Windows keeps a working directory as it was typed. `folder` holds the project, and `spell` types the app's path. */
export const STARTS = [
  { name: 'C:\\', spell: asOnDisk },
  { name: 'c:\\', spell: folder => folder.replace(/^[A-Z]:/, drive => drive.toLowerCase()) },
  { name: 'a folder typed in another case', spell: folder => asOnDisk(folder).replace(/Shop$/, 'shop') },
  { name: 'a path with spaces, brackets and an accent', folder: 'My Projects (é) [1]', spell: asOnDisk },
]

export const CLI = onWindows(path.join(workFolder, 'node_modules/unplugin-aliases/dist/cli.mjs'))

/** A file of an installed package, as Windows writes it. */
export const installed = file => onWindows(path.join(workFolder, 'node_modules', file))

/** Writes a project whose app is the folder `Shop`. Names are relative to that folder, and `node` runs there. */
export function createShop(files, { folder, spell } = STARTS[0]) {
  const inShop = Object.entries(files).map(([name, content]) => [path.posix.join('Shop', name), content])
  const project = createProject(Object.fromEntries(inShop), { root: 'Shop', folder, parent: workFolder })
  const node = (...args) => windowsNode(spell(onWindows(project.root)), args)
  return {
    root: project.root,
    read: name => project.read(`Shop/${name}`),
    write: (name, content) => project.write({ [`Shop/${name}`]: content }),
    node,
    /** What a run prints, if it succeeds. */
    async output(...args) {
      const { code, stdout, stderr } = await node(...args)
      if (code) throw new Error(stderr + stdout)
      return stdout.trim()
    },
  }
}

/** Writes files to the second drive, and returns their folder as a config would name it. */
export function onSecondDrive(files) {
  const { dir } = createProject(files, { parent: secondDrive })
  return onWindows(dir).replaceAll('\\', '/')
}
