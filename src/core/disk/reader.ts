import type { Entry, Status, System } from './system.ts'
import { AliasError, codeOf, messageOf } from '../diagnostics/errors.ts'
import { LIMITS } from './limits.ts'
import { Listing } from './listing.ts'
import { basename, dirname, fromNative, toNative, withSlash } from '../paths.ts'
import { decode } from './text.ts'

export type Kind = 'file' | 'folder' | undefined

const ABSENT = ['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE']

const isRefusal = (error: unknown): boolean => codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM'

export function kindOf(status: Omit<Entry, 'name'> | undefined): Kind {
  if (status?.isFile()) return 'file'
  return status?.isDirectory() ? 'folder' : undefined
}

/** The disk as it is now, in the core's spelling. Only true absence reads as absence, or a later fallback would win in silence. */
export class Reader {
  constructor(private readonly system: System) {}

  kind(path: string): Kind {
    return kindOf(this.stat(path))
  }

  list(folder: string): Listing {
    // Too large to list, so it is asked name by name.
    if (folder.endsWith('/node_modules')) return new Listing(folder, undefined)
    try {
      return new Listing(folder, this.system.list(this.native(folder)))
    } catch (error) {
      return new Listing(folder, isRefusal(error) ? undefined : (this.throwUnlessAbsent(error, folder) ?? []))
    }
  }

  /** A path that does not exist keeps its spelling below the part that does. */
  real(path: string): string {
    try {
      return fromNative(this.system.realpath(this.native(path)), this.system.windows, '/')
    } catch {
      return dirname(path) === path ? path : withSlash(this.real(dirname(path))) + basename(path)
    }
  }

  config(path: string): string | undefined {
    const status = this.stat(path)
    if (!status?.isFile()) return undefined
    if (status.size > LIMITS.configBytes)
      throw new AliasError(`The file is larger than the limit of ${LIMITS.configBytes / 2 ** 20} MiB.`, {
        file: this.native(path),
      })
    try {
      return decode(this.system.read(this.native(path)))
    } catch (error) {
      return this.throwUnlessAbsent(error, path)
    }
  }

  private stat(path: string): Status | undefined {
    try {
      return this.system.stat(this.native(path))
    } catch (error) {
      return isRefusal(error) ? undefined : this.throwUnlessAbsent(error, path)
    }
  }

  private native(path: string): string {
    return toNative(path, this.system.windows)
  }

  private throwUnlessAbsent(error: unknown, path: string): undefined {
    if (ABSENT.includes(codeOf(error) ?? '')) return undefined
    throw new AliasError(`Cannot be read (${messageOf(error)}).`, { file: this.native(path) })
  }
}
