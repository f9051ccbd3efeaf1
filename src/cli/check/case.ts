import type { Disk } from '../../core/disk/disk.ts'
import type { Reach } from '../project/reach.ts'
import { memo } from '../../core/memo.ts'
import { basename, contains, dirname, withSlash } from '../../core/paths.ts'
import { declarationName } from '../../emit/specifiers/file-names.ts'
import { isFile } from '../project/reach.ts'

/** The `.js` that stands for `.ts`, and a query such as `?raw` */
const NOT_ON_DISK = /\.[cm]?jsx?$|\?.*/

/** Finds how paths are spelled on disk. It reads listings, so it answers alike whether or not the disk ignores case. */
export class Spellings {
  private readonly names = new Map<string, Map<string, string[]>>()
  private readonly folders = new Map<string, string | undefined>()

  constructor(
    private readonly disk: Disk,
    private readonly root: string,
  ) {}

  /** The file that an import reaches only where case is ignored, and the import's text as it should be. */
  mismatch(specifier: string, { tried, code, declaration }: Reach): { file: string; specifier: string } | undefined {
    const paths = code ? tried : tried.flatMap(path => [path, declarationName(path) ?? path])
    for (const written of paths) {
      const file = this.onDisk(written)
      if (!file || !isFile(this.disk, file)) continue
      if (file === written) return undefined
      // On a disk that heeds case, the import works, with another file.
      if ((code || declaration) && !this.disk.system.ignoresCase) return undefined
      return { file, specifier: respell(specifier, written, file) }
    }
  }

  private onDisk(path: string): string | undefined {
    if (contains(path, this.root) || dirname(path) === path) return path
    const folder = memo(this.folders, dirname(path), () => this.onDisk(dirname(path)))
    if (!folder) return undefined
    const name = basename(path)
    const spellings = this.namesIn(folder).get(fold(name))
    if (!spellings) return undefined
    const isSpelledRight = spellings.some(spelling => spelling.normalize() === name.normalize())
    return withSlash(folder) + (isSpelledRight ? name : spellings[0])
  }

  private namesIn(folder: string): Map<string, string[]> {
    return memo(this.names, folder, () => {
      const names = new Map<string, string[]>()
      for (const { name } of this.disk.entries(folder)) memo(names, fold(name), () => []).push(name)
      return names
    })
  }
}

const fold = (name: string): string => name.normalize().toLowerCase()

/** Copies the case from the disk for the end that the specifier and the path have in common. */
function respell(specifier: string, written: string, file: string): string {
  for (let start = 0; start < specifier.length; start++) {
    const part = specifier.slice(start).replace(NOT_ON_DISK, '')
    const index = part ? written.lastIndexOf(part) : -1
    if (index >= 0)
      return specifier.slice(0, start) + file.slice(index, index + part.length) + specifier.slice(start + part.length)
  }
  return specifier
}
