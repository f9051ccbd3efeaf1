// Where a config's sources lie: by its own words, and on the disk.
import type { Disk } from '../disk/disk.ts'
import type { Config } from './config.ts'
import { commonFolder, contains, dirname, resolveFrom, withSlash } from '../paths.ts'
import { isDeclaration } from '../scripts.ts'

/** From the first wildcard on: `*.ts` of `src/*.ts`. */
const FROM_WILDCARD = /[*?].*/
/** `src/main.ts` */
const ENDS_IN_EXTENSION = /\.\w+$/

/** The folders where `include` starts, and those of the sources in `files`. */
export function includedFolders(config: Config): string[] {
  const { files, include } = config.lists
  const patterns = [...files, ...include].filter(pattern => !isDeclaration(pattern))
  return patterns.map(pattern => {
    const start = pattern.replace(FROM_WILDCARD, '')
    return start !== pattern || ENDS_IN_EXTENSION.test(pattern) ? dirname(start) : pattern
  })
}

/** The folders that `paths`, `baseUrl` and `rootDirs` lead to. */
export function aliasedFolders(config: Config): string[] {
  const targets = config.paths.flatMap(entry => entry.targets)
  // The `_` stands for a file's name, so that `src/*` gives `src`.
  const folders = targets.map(({ base, pattern }) => dirname(resolveFrom(base, `${pattern.split('*')[0]}_`)))
  return [...folders, ...(config.baseUrl ? [config.baseUrl] : []), ...config.rootDirs]
}

export function subfolders(disk: Disk, folder: string): string[] {
  return [...disk.entries(folder)]
    .filter(entry => entry.isDirectory() && entry.name[0] !== '.' && entry.name !== 'node_modules')
    .map(entry => withSlash(folder) + entry.name)
}

export const isSourceOf = (config: Config, file: string): boolean =>
  config.counts(file) && !isDeclaration(file) && config.includes(file)

/** The folder common to the sources, which TypeScript 5 takes for `rootDir`. Without sources, the config's word for it. */
export function commonSourceFolder(disk: Disk, config: Config): string {
  const topmostWithSources = (folder: string): string[] => {
    const files = [...disk.entries(folder)].filter(entry => entry.isFile())
    if (files.some(({ name }) => isSourceOf(config, withSlash(folder) + name))) return [folder]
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
