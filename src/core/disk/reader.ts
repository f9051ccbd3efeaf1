import type { Entry } from '../../common/files.ts'
import type { NativePath, Path } from '../../common/paths.ts'
import type { Status, System } from './system.ts'
import { AliasError, codeOf, messageOf } from '../../common/errors.ts'
import { LIMITS } from '../../common/limits.ts'
import { basename, childOf, dirname, toNative, toPath } from '../../common/paths.ts'
import { decode } from '../../common/text.ts'
import { Listing } from './listing.ts'

export type Kind = 'file' | 'folder' | undefined

const ABSENT = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE']

const isRefusal = (error: unknown): boolean => codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM'

export function kindOf(status: Omit<Entry, 'name'> | undefined): Kind {
  if (status?.isFile()) return 'file'
  return status?.isDirectory() ? 'folder' : undefined
}

/**
 * Reads the disk without a cache. Only a missing file counts as absent. Other errors throw, or a fallback target would
 * win silently.
 */
export class Reader {
  constructor(private readonly system: System) {}

  kind(path: Path): Kind {
    return kindOf(this.stat(path))
  }

  list(folder: Path): Listing {
    // `node_modules` is too large to list, so each name is checked separately.
    if (folder.endsWith('/node_modules')) return new Listing(folder, undefined)
    try {
      return new Listing(folder, this.system.list(this.native(folder)))
    } catch (error) {
      return new Listing(folder, isRefusal(error) ? undefined : (this.throwUnlessAbsent(error, folder) ?? []))
    }
  }

  /** Follows links. If the path does not exist, the missing part stays as it is. */
  real(path: Path): Path {
    try {
      return toPath(this.system.realpath(this.native(path)), undefined, this.system.windows)
    } catch {
      return dirname(path) === path ? path : childOf(this.real(dirname(path)), basename(path))
    }
  }

  config(path: Path): string | undefined {
    const status = this.stat(path)
    if (!status?.isFile()) return undefined
    if (status.size > LIMITS.configBytes)
      throw new AliasError(`The file is larger than the limit of ${LIMITS.configBytes / 2 ** 20} MiB.`, { file: path })
    return this.read(path)
  }

  text(path: Path): string | undefined {
    return this.kind(path) === 'file' ? this.read(path) : undefined
  }

  private read(path: Path): string | undefined {
    try {
      return decode(this.system.read(this.native(path)))
    } catch (error) {
      return this.throwUnlessAbsent(error, path)
    }
  }

  private stat(path: Path): Status | undefined {
    try {
      return this.system.stat(this.native(path))
    } catch (error) {
      return isRefusal(error) ? undefined : this.throwUnlessAbsent(error, path)
    }
  }

  private native(path: Path): NativePath {
    return toNative(path, this.system.windows)
  }

  private throwUnlessAbsent(error: unknown, path: Path): undefined {
    if (ABSENT.includes(codeOf(error) ?? '')) return undefined
    throw new AliasError(`Cannot be read (${messageOf(error)}).`, { file: path })
  }
}
