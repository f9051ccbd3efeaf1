// `getBuiltinModule` skips the ES module facade of `fs`, whose getters load several milliseconds of unused code.
import type { Entry } from '../../common/files.ts'
import type { NativePath } from '../../common/paths.ts'

const fs = process.getBuiltinModule('node:fs')

export interface Status extends Omit<Entry, 'name'> {
  size: number
}

/** All that the core needs from the machine, in native paths. Tests replace it with a simulated Windows or macOS. */
export interface System {
  windows: boolean
  /** Whether `include` and `exclude` ignore case. For files themselves, the disk decides. */
  ignoresCase: boolean
  cwd: () => NativePath
  list: (folder: NativePath) => Entry[]
  /** The status of a path, with links followed. */
  stat: (path: NativePath) => Status | undefined
  read: (file: NativePath) => Buffer
  realpath: (path: NativePath) => NativePath
}

const windows = process.platform === 'win32'

export const nodeSystem: System = {
  windows,
  ignoresCase: windows || process.platform === 'darwin',
  cwd: () => process.cwd(),
  list: folder => fs.readdirSync(folder, { withFileTypes: true }),
  stat: path => fs.statSync(path, { throwIfNoEntry: false }),
  read: file => fs.readFileSync(file),
  realpath(path) {
    const real = fs.realpathSync.native(path)
    // The native call also undoes `subst` and mapped network drives, which hosts keep.
    return windows && real[0].toUpperCase() !== path[0].toUpperCase() ? fs.realpathSync(path) : real
  },
}
