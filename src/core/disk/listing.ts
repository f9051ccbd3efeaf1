import type { Entry } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import { append, FOLDABLE, foldCase, withSlash } from '../../common/paths.ts'
import { PrefixIndex } from '../../common/prefix-index.ts'

/** The names in one folder. */
export class Listing {
  /** The folder's path with a trailing slash. */
  readonly prefix: Path
  /** The entries by name. Undefined if the folder can be entered but not listed. */
  readonly entries: Map<string, Entry> | undefined
  readonly all: readonly Entry[]
  /** The real path with a trailing slash, once it is known. */
  realPrefix: Path | undefined
  /** Names that are not in lower case and normal form, by that folded form. */
  private byFoldedName: Map<string, string> | undefined
  /** Folded stems that several names share. */
  private sharedStems: Set<string> | undefined
  private index: PrefixIndex<Entry> | undefined

  constructor(
    readonly folder: Path,
    entries: readonly Entry[] | undefined,
  ) {
    this.prefix = withSlash(folder)
    this.entries = entries && new Map()
    this.all = entries ?? []
    for (const entry of this.all) {
      this.entries!.set(entry.name, entry)
      if (!FOLDABLE.test(entry.name)) continue
      this.byFoldedName ??= new Map()
      this.byFoldedName.set(foldCase(entry.name), entry.name)
    }
  }

  pathOf(name: string): Path {
    return append(this.prefix, name)
  }

  /** Whether several names are this stem, or start with it and a `.` or `@`: `a.ts`, `a.web.ts`, `a@2x.png`, `a`. */
  hasVariants(stem: string): boolean {
    if (!this.entries) return true
    this.sharedStems ??= sharedStemsOf(this.entries.keys())
    return this.sharedStems.size > 0 && this.sharedStems.has(foldCase(stem))
  }

  startingWith(start: string): Entry[] {
    this.index ??= new PrefixIndex(this.all, entry => entry.name)
    return this.index.startingWith(start)
  }

  /** A name in the folder that differs from this one only in case or in how its accents are composed. */
  nameInOtherCase(name: string): string | undefined {
    const folded = foldCase(name)
    const nameOnDisk = this.byFoldedName?.get(folded) ?? folded
    return nameOnDisk !== name && this.entries?.has(nameOnDisk) ? nameOnDisk : undefined
  }
}

function sharedStemsOf(names: Iterable<string>): Set<string> {
  const seen = new Set<string>()
  const shared = new Set<string>()
  for (const written of names) {
    const name = foldCase(written)
    for (let end = 1; end <= name.length; end++) {
      if (end < name.length && name[end] !== '.' && name[end] !== '@') continue
      const stem = name.slice(0, end)
      if (seen.has(stem)) shared.add(stem)
      else seen.add(stem)
    }
  }
  return shared
}
