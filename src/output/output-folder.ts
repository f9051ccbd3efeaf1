import type { Files } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import { basename, contains, dirname, extname, withoutSlash } from '../common/paths.ts'
import { hasScriptExtension } from '../common/scripts.ts'
import { subfolders } from './source-folders.ts'

/** The ending in which a source and its outputs differ: `.ts`, `.js`, `.d.mts`. */
const SCRIPT_ENDING = /(?:\.d)?\.(?:[cm]?[jt]s|[jt]sx)$/

export const withoutScriptEnding = (path: string): string => path.replace(SCRIPT_ENDING, '')

/** Whether an import of this path could reach something: a folder, or a file with any extension. */
export function isPresent(disk: Files, path: Path): boolean {
  if (disk.isFolder(withoutSlash(path))) return true
  if (path.endsWith('/')) return false
  const stem = withoutScriptEnding(basename(path))
  const isNamedSo = (name: string): boolean =>
    name === stem || withoutScriptEnding(name) === stem || name === stem + extname(`/${name}`)
  return disk.entriesStartingWith(dirname(path), stem).some(entry => isNamedSo(entry.name))
}

/** The names of a folder's scripts, each once and without its ending. */
export function scriptsIn(disk: Files, folder: Path): string[] {
  const scripts = disk.entries(folder).filter(entry => entry.isFile() && hasScriptExtension(entry.name))
  return [...new Set(scripts.map(entry => withoutScriptEnding(entry.name)))]
}

/** Whether an import of this path could reach a script, as a file or as a folder's index. */
export function isScriptPresent(disk: Files, path: Path): boolean {
  const name = withoutScriptEnding(basename(path))
  return scriptsIn(disk, dirname(path)).includes(name) || scriptsIn(disk, withoutSlash(path)).length > 0
}

/**
 * The folders of an output that hold scripts: `first`, then the others from the top down. Each is listed when it is
 * reached.
 */
export function* foldersWithScripts(disk: Files, outDir: Path, first = outDir): Generator<Path> {
  const queue = new Set([contains(outDir, first) ? first : outDir, outDir])
  for (const folder of queue) {
    if (scriptsIn(disk, folder).length) yield folder
    for (const below of subfolders(disk, folder)) queue.add(below)
  }
}
