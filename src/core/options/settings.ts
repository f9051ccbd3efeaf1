import type { Place } from '../../common/errors.ts'
import type { Packages } from '../../common/files.ts'
import type { JsonPath } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import type { Options } from './options.ts'
import { AliasError, NAME } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { toNative } from '../../common/paths.ts'
import { validateOptions } from './validate.ts'

/** The options in effect: those from code, merged over those from package.json. */
export interface Settings {
  /** The app's folder, with links followed. */
  root: Path
  options: Options
  /** The folder that an option's relative paths start from. */
  baseOf: (option: keyof Options) => Path
  /** Where an option is declared, unless it was passed in code. */
  locate: (path: JsonPath) => Place | undefined
}

export function loadSettings(fromCode: Options, hostRoot: Path, disk: Disk, packages: Packages): Settings {
  const start = rootFrom(disk, hostRoot, fromCode.root)
  const manifest = packages.nearest(start)
  if (manifest?.data[NAME] === undefined)
    return { root: start, options: fromCode, baseOf: () => start, locate: () => undefined }

  const locateStored = (path: JsonPath): Place => manifest.locate([NAME, ...path])
  const stored = validateOptions(withoutSchema(manifest.data[NAME]), locateStored)
  const root = !fromCode.root && stored.root ? rootFrom(disk, manifest.folder, stored.root) : start
  const storedBase = stored.root ? root : manifest.folder
  const isStored = (option: string | number): boolean => option in stored && !(option in fromCode)
  return {
    root,
    options: { ...stored, ...fromCode },
    baseOf: option => (isStored(option) ? storedBase : root),
    locate: path => (isStored(path[0]) ? locateStored(path) : undefined),
  }
}

/** Drops `$schema`, which is meant for an editor. */
const withoutSchema = (options: unknown): unknown =>
  isObject(options) ? Object.fromEntries(Object.entries(options).filter(([key]) => key !== '$schema')) : options

function rootFrom(disk: Disk, base: Path, written = '.'): Path {
  const root = disk.real(disk.toPath(written, base))
  if (written !== '.' && !disk.isFolder(root))
    throw new AliasError(`The option "root" names ${toNative(root)}, which is not a folder.`)
  return root
}
