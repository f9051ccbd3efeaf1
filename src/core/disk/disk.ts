import type { Entry, Files } from '../../common/files.ts'
import type { NativePath, Path } from '../../common/paths.ts'
import type { Listing } from './listing.ts'
import type { Kind } from './reader.ts'
import type { System } from './system.ts'
import { memo } from '../../common/memo.ts'
import { append, basename, childOf, dirname, toPath, withSlash } from '../../common/paths.ts'
import { splitAt } from '../../common/specifier.ts'
import { Reader } from './reader.ts'

/** The core's only access to files. It caches one listing per folder, and records what was asked. */
export class Disk implements Files {
  /** Every config file that was asked for, with its text, or undefined if it does not exist. */
  readonly configs = new Map<Path, string | undefined>()
  readonly unreadable = new Set<Path>()
  readonly listings = new Map<Path, Listing>()
  readonly kinds = new Map<Path, Kind>()
  readonly realPaths = new Map<Path, Path>()
  readonly reader: Reader
  private readonly cwd: Path
  private tried: Path[] | undefined

  constructor(readonly system: System) {
    this.reader = new Reader(system)
    this.cwd = toPath(system.cwd(), undefined, system.windows)
  }

  get ignoresCase(): boolean {
    return this.system.ignoresCase
  }

  /** `toPath` for this disk's system, which tests simulate. */
  toPath(native: NativePath, from = this.cwd): Path {
    return toPath(native, from, this.system.windows)
  }

  /** Splits text at the first `?` that is not part of a folder's name. */
  splitQuery(id: NativePath): [path: NativePath, query: string] {
    let [path, query] = splitAt(id, '?')
    while (query) {
      // Windows allows no `?` in a name, so the folder ends with a forward slash.
      const nameEnd = query.indexOf('/')
      const folder = path + query.slice(0, nameEnd)
      if (nameEnd < 0 || !this.isFolder(this.toPath(folder))) break
      const [rest, laterQuery] = splitAt(query.slice(nameEnd), '?')
      path = folder + rest
      query = laterQuery
    }
    return [path, query]
  }

  /** Runs `action` and adds each path that it asks about to `tried`. */
  trace<Result>(tried: Path[] | undefined, action: () => Result): Result {
    const outer = this.tried
    this.tried = tried
    try {
      return action()
    } finally {
      this.tried = outer
    }
  }

  file(path: Path): Path | undefined {
    const listing = this.listing(dirname(path))
    const nameOnDisk = this.nameIn(listing, basename(path))
    return nameOnDisk ? listing.pathOf(nameOnDisk) : undefined
  }

  /** Like `file`, but cheaper for the many names that a probe tries in one folder. Returns only the name. */
  nameIn(listing: Listing, name: string): string | undefined {
    this.tried?.push(listing.pathOf(name))
    return this.find(listing, name)
  }

  listing(folder: Path): Listing {
    let listing = this.listings.get(folder)
    if (!listing) {
      listing = this.reader.list(folder)
      this.listings.set(folder, listing)
    }
    return listing
  }

  get isTracing(): boolean {
    return this.tried !== undefined
  }

  isFolder(path: Path): boolean {
    return this.kind(path) === 'folder'
  }

  /** Like `isFolder`, and records the path as tried. */
  hasFolder(path: Path): boolean {
    this.tried?.push(path)
    return this.isFolder(path)
  }

  entries(folder: Path): readonly Entry[] {
    return this.listing(folder).all
  }

  entriesStartingWith(folder: Path, start: string): Entry[] {
    return this.listing(folder).startingWith(start)
  }

  hasVariants(stem: Path): boolean {
    return this.listing(dirname(stem)).hasVariants(basename(stem))
  }

  real(path: Path): Path {
    return memo(this.realPaths, path, () => {
      const parent = this.listings.get(dirname(path))
      return parent?.entries?.get(basename(path))?.isDirectory()
        ? childOf(this.real(parent.folder), basename(path))
        : this.reader.real(path)
    })
  }

  realFile(path: Path): Path {
    return this.realIn(this.listing(dirname(path)), basename(path))
  }

  realIn(listing: Listing, name: string): Path {
    const entry = listing.entries?.get(name)
    const mayBeLink = entry ? !entry.isFile() : this.find(listing, name) !== undefined
    if (mayBeLink) return this.real(listing.pathOf(name))
    listing.realPrefix ??= withSlash(this.real(listing.folder))
    return append(listing.realPrefix, name)
  }

  config(path: Path): string | undefined {
    return memo(this.configs, path, () => {
      const listing = this.listings.get(dirname(path))
      if (listing && !this.find(listing, basename(path))) return undefined
      // Recorded before a read that may fail, so that a fix to the file is noticed.
      this.unreadable.add(path)
      const text = this.reader.config(path)
      this.unreadable.delete(path)
      return text
    })
  }

  read(path: Path): string | undefined {
    return this.reader.text(path)
  }

  exists(path: Path): boolean {
    return this.reader.kind(path) !== undefined
  }

  clear(): void {
    for (const cache of [this.configs, this.unreadable, this.listings, this.kinds, this.realPaths]) cache.clear()
  }

  private find(listing: Listing, name: string): string | undefined {
    const entry = listing.entries?.get(name)
    if (entry?.isFile()) return name
    if (entry?.isDirectory()) return undefined
    // Only the disk knows where a link leads, and whether it ignores case.
    const nameOnDisk = listing.entries && !entry ? listing.nameInOtherCase(name) : name
    return nameOnDisk && this.kind(listing.pathOf(name)) === 'file' ? nameOnDisk : undefined
  }

  private kind(path: Path): Kind {
    return memo(this.kinds, path, () => this.reader.kind(path))
  }
}
