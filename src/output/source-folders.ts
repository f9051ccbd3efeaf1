// Finds the folders of a config's sources, from the config and from the disk.
import type { Files } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Compilation } from './compilation.ts'
import { before, childOf, commonFolder, contains, dirname, resolveFrom } from '../common/paths.ts'
import { TSCONFIG_WILDCARD } from '../common/patterns.ts'
import { isDeclaration } from '../common/scripts.ts'

/** `src/main.ts` */
const ENDS_IN_EXTENSION = /\.\w+$/

/** The folders where `include` starts, and those of the sources in `files`. */
export function includedFolders(config: Compilation): Path[] {
  const { files, include } = config.lists
  const patterns = [...files, ...include].filter(pattern => !isDeclaration(pattern))
  return patterns.map(pattern => {
    const start = before(pattern, TSCONFIG_WILDCARD)
    return start !== pattern || ENDS_IN_EXTENSION.test(pattern) ? dirname(start) : pattern
  })
}

/** The folders that `paths`, `baseUrl` and `rootDirs` lead to. */
export function aliasedFolders(config: Compilation): Path[] {
  const targets = config.paths.flatMap(entry => entry.targets)
  // The `_` stands for a file's name, so that `src/*` gives `src`.
  const folders = targets.map(({ base, pattern }) => dirname(resolveFrom(base, `${pattern.split('*')[0]}_`)))
  return [...folders, ...(config.baseUrl ? [config.baseUrl] : []), ...config.rootDirs]
}

export function subfolders(disk: Files, folder: Path): Path[] {
  return disk
    .entries(folder)
    .filter(entry => entry.isDirectory() && entry.name[0] !== '.' && entry.name !== 'node_modules')
    .map(entry => childOf(folder, entry.name))
}

export const isSourceOf = (config: Compilation, file: Path): boolean =>
  config.counts(file) && !isDeclaration(file) && config.includes(file)

/**
 * The folder common to all sources, which is TypeScript 5's default `rootDir`. Without sources, the folder that the
 * config names.
 */
export function commonSourceFolder(disk: Files, config: Compilation): Path {
  const topmostWithSources = (folder: Path): Path[] => {
    const files = disk.entries(folder).filter(entry => entry.isFile())
    if (files.some(({ name }) => isSourceOf(config, childOf(folder, name)))) return [folder]
    return subfolders(disk, folder)
      .filter(path => path !== config.outDir)
      .flatMap(topmostWithSources)
  }
  const included = includedFolders(config)
  const named = included.some(folder => folder !== config.folder)
    ? included
    : aliasedFolders(config).filter(folder => folder !== config.folder && contains(config.folder, folder))
  return commonFolder(included.flatMap(topmostWithSources)) ?? commonFolder(named) ?? config.folder
}
