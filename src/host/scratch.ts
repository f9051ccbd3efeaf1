import type { NativePath } from '../common/paths.ts'
import { NAME } from '../common/errors.ts'
import { ancestors, childOf, toNative } from '../common/paths.ts'
import { Engine } from '../core/index.ts'

const fs = process.getBuiltinModule('node:fs')
const { join } = process.getBuiltinModule('node:path')

/**
 * Creates a folder for temporary files: in the system's place, or else in the project's `node_modules`. Returns
 * undefined if neither can be written to. A build must then go on without it.
 */
export function createScratchFolder({ root, disk }: Engine): NativePath | undefined {
  const installed = [...ancestors(root)]
    .map(folder => childOf(folder, 'node_modules'))
    .find(path => disk.isFolder(path))
  for (const parent of [process.getBuiltinModule('node:os').tmpdir(), ...(installed ? [toNative(installed)] : [])]) {
    try {
      return fs.realpathSync(fs.mkdtempSync(join(parent, `.${NAME}-`)))
    } catch {
      // The folder is missing, read-only or full.
    }
  }
}
