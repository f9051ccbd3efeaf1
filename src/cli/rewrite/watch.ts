import type { Path } from '../../common/paths.ts'
import { existsSync } from 'node:fs'
import { watch } from 'chokidar'
import { messageOf } from '../../common/errors.ts'
import { ancestors, commonFolder, contains, toNative, toPath } from '../../common/paths.ts'
import { note } from '../terminal.ts'

/** A compiler writes a file and then its map, so we wait for a pause before we read the output. */
const PAUSE_MS = 100

/**
 * Calls `onChange` once the watcher is ready, and after each burst of writes. The folders may be absent, or be deleted
 * and created again.
 */
export async function watchFolders(folders: readonly Path[], onChange: () => void): Promise<void> {
  const above =
    [...ancestors(commonFolder(folders) ?? folders[0])].slice(1).find(folder => existsSync(toNative(folder))) ??
    folders[0]
  const matters = (path: Path): boolean => folders.some(folder => contains(folder, path) || contains(path, folder))
  const watcher = watch(toNative(above), {
    ignoreInitial: true,
    followSymlinks: false,
    ignored: path => !matters(toPath(path)),
  })
  let timer: NodeJS.Timeout | undefined
  watcher.on('all', () => {
    clearTimeout(timer)
    timer = setTimeout(onChange, PAUSE_MS)
  })
  watcher.on('error', error => note(`Cannot watch the output: ${messageOf(error)}`))
  await new Promise<void>(resolve => watcher.once('ready', resolve))
  onChange()
}
