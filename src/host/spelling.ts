// On a disk that ignores case, a host keeps a path as it was typed: `c:\shop` for `C:\Shop`. It takes two spellings of
// one file for two modules. The core answers in the disk's spelling, so its paths are converted here on their way out.
import type { Files } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { ancestors, contains, dirname, foldCase, move } from '../common/paths.ts'

/** The path, with the folders that it shares with `folder` in the letter case that they have there. */
function inCaseOfFolder(disk: Files, folder: Path, path: Path): Path {
  if (disk.real(folder) === folder) return path
  for (const typed of ancestors(folder)) {
    const real = disk.real(typed)
    if (contains(real, path) && foldCase(real) === foldCase(typed)) return move(path, real, typed)
  }
  return path
}

/** The path in the importer's letter case. An outside importer gets the app's files as the app's own importers do. */
export function inCaseOf({ disk, hostRoot }: Engine, importer: Path, path: Path): Path {
  // On other systems a real path keeps the case as typed, even on a mounted disk that ignores it.
  if (!disk.ignoresCase) return path
  const folder = dirname(importer)
  const root = disk.real(hostRoot.path)
  const entersApp = root !== hostRoot.path && contains(root, path) && !contains(root, disk.real(folder))
  return inCaseOfFolder(disk, entersApp ? hostRoot.path : folder, path)
}

/** The path with the drive letter as `written` has it. Only hand the result out: every other `Path` has a capital. */
export function onDriveOf(written: string, path: Path): Path {
  const hasSmallLetter = path[1] === ':' && written.startsWith(path.slice(0, 2).toLowerCase())
  return hasSmallLetter ? ((written[0] + path.slice(1)) as Path) : path
}

/** The path as a host spells its relative import. `written` is the host's own text for the importer or its folder. */
export const spelledFor = (engine: Engine, importer: Path, written: string, path: Path): Path =>
  onDriveOf(written, inCaseOf(engine, importer, path))

/** The path as a host spells the app's sources, and so as the user's rules and filters do. */
export const spelledForApp = ({ disk, hostRoot }: Engine, path: Path): Path =>
  onDriveOf(hostRoot.written, inCaseOfFolder(disk, hostRoot.path, path))
