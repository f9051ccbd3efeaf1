import type { Files } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Reach } from '../../project/reach.ts'
import { memo } from '../../common/memo.ts'
import { basename, childOf, contains, dirname, foldCase } from '../../common/paths.ts'
import { declarationName } from '../../emit/specifiers/file-names.ts'

/** The `.js` that stands for `.ts`, and a query such as `?raw` */
const NOT_ON_DISK = /\.[cm]?jsx?$|\?.*/

/**
 * Finds the letter case of paths on disk. It reads folder listings, so it works the same whether or not the disk
 * ignores case.
 */
export class CaseChecker {
  private readonly names = new Map<string, Map<string, string[]>>()
  private readonly folders = new Map<string, Path | undefined>()

  constructor(
    private readonly disk: Files,
    private readonly root: Path,
  ) {}

  /** The file that an import reaches only if case is ignored, and the corrected specifier. */
  mismatch(specifier: string, { tried, code, declaration }: Reach): { file: Path; specifier: string } | undefined {
    const paths = code ? tried : tried.flatMap(path => [path, declarationName(path) ?? path])
    for (const written of paths) {
      const file = this.onDisk(written)
      if (!file || !this.disk.file(file)) continue
      if (file === written) return undefined
      // On a case-sensitive disk, the import works and reaches another file.
      if ((code || declaration) && !this.disk.ignoresCase) return undefined
      return { file, specifier: correctCase(specifier, written, file) }
    }
  }

  private onDisk(path: Path): Path | undefined {
    if (contains(path, this.root) || dirname(path) === path) return path
    const folder = memo(this.folders, dirname(path), () => this.onDisk(dirname(path)))
    if (!folder) return undefined
    const name = basename(path)
    const casings = this.namesIn(folder).get(foldCase(name))
    if (!casings) return undefined
    const hasRightCase = casings.some(casing => casing.normalize() === name.normalize())
    return childOf(folder, hasRightCase ? name : casings[0])
  }

  private namesIn(folder: Path): Map<string, string[]> {
    return memo(this.names, folder, () => {
      const names = new Map<string, string[]>()
      for (const { name } of this.disk.entries(folder)) memo(names, foldCase(name), () => []).push(name)
      return names
    })
  }
}

/** Corrects the case of the end that the specifier and the path have in common. */
function correctCase(specifier: string, written: string, file: string): string {
  for (let start = 0; start < specifier.length; start++) {
    const part = specifier.slice(start).replace(NOT_ON_DISK, '')
    const index = part ? written.lastIndexOf(part) : -1
    if (index >= 0)
      return specifier.slice(0, start) + file.slice(index, index + part.length) + specifier.slice(start + part.length)
  }
  return specifier
}
