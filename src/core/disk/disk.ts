import type { Listing } from './listing.ts'
import type { Kind } from './reader.ts'
import type { Entry, System } from './system.ts'
import { memo } from '../memo.ts'
import { basename, dirname, fromNative, toNative, withSlash } from '../paths.ts'
import { splitAt } from '../specifier.ts'
import { Reader } from './reader.ts'

/** The core's only way to files: one cached listing per folder, and a record of what was asked. */
export class Disk {
  /** Every config file that was read (its text) or looked for in vain. */
  readonly configs = new Map<string, string | undefined>()
  readonly unreadable = new Set<string>()
  readonly listings = new Map<string, Listing>()
  readonly kinds = new Map<string, Kind>()
  readonly realPaths = new Map<string, string>()
  readonly reader: Reader
  private readonly cwd: string
  private tried: string[] | undefined

  constructor(readonly system: System) {
    this.reader = new Reader(system)
    this.cwd = fromNative(system.cwd(), system.windows, '/')
  }

  /** From the machine's spelling to the core's. */
  inner(path: string, from = this.cwd): string {
    return fromNative(path, this.system.windows, from)
  }

  native(path: string): string {
    return toNative(path, this.system.windows)
  }

  /** Splits a host's id into a native path and its query, which starts at the first `?` that is not in a folder's name. */
  splitQuery(id: string): [path: string, query: string] {
    let [path, query] = splitAt(id, '?')
    while (query) {
      // Windows allows no `?` in a name, so the folder ends with a forward slash.
      const nameEnd = query.indexOf('/')
      const folder = path + query.slice(0, nameEnd)
      if (nameEnd < 0 || !this.isFolder(this.inner(folder))) break
      const [rest, laterQuery] = splitAt(query.slice(nameEnd), '?')
      path = folder + rest
      query = laterQuery
    }
    return [path, query]
  }

  /** Runs `action` and adds each path that it asks about to `tried`. */
  trace<Result>(tried: string[] | undefined, action: () => Result): Result {
    const outer = this.tried
    this.tried = tried
    try {
      return action()
    } finally {
      this.tried = outer
    }
  }

  /** The file's path, its name spelled as on disk, if `folder` holds it. */
  file(folder: string, name: string): string | undefined {
    const listing = this.listing(folder)
    const spelled = this.nameIn(listing, name)
    return spelled && listing.prefix + spelled
  }

  /** As `file`, for the many names that a probe tries in one folder. Gives the name alone. */
  nameIn(listing: Listing, name: string): string | undefined {
    this.tried?.push(listing.prefix + name)
    return this.find(listing, name)
  }

  listing(folder: string): Listing {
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

  isFolder(path: string): boolean {
    return this.kind(path) === 'folder'
  }

  /** `isFolder`, as a path that was tried. */
  hasFolder(path: string): boolean {
    this.tried?.push(path)
    return this.isFolder(path)
  }

  entries(folder: string): Iterable<Entry> {
    return this.listing(folder).entries?.values() ?? []
  }

  real(path: string): string {
    return memo(this.realPaths, path, () => {
      const parent = this.listings.get(dirname(path))
      return parent?.entries?.get(basename(path))?.isDirectory()
        ? withSlash(this.real(parent.folder)) + basename(path)
        : this.reader.real(path)
    })
  }

  /** As `real`, with one system call per folder instead of one per file. */
  realFile(path: string): string {
    return this.realIn(this.listing(dirname(path)), basename(path))
  }

  realIn(listing: Listing, name: string): string {
    const entry = listing.entries?.get(name)
    const mayBeLink = entry ? !entry.isFile() : this.find(listing, name) !== undefined
    if (mayBeLink) return this.real(listing.prefix + name)
    listing.realPrefix ??= withSlash(this.real(listing.folder))
    return listing.realPrefix + name
  }

  /** The text of a config file. Either way the file is now watched. */
  config(path: string): string | undefined {
    return memo(this.configs, path, () => {
      const listing = this.listings.get(dirname(path))
      if (listing && !this.find(listing, basename(path))) return undefined
      // Recorded before a read that may fail, so that mending the file is noticed.
      this.unreadable.add(path)
      const text = this.reader.config(path)
      this.unreadable.delete(path)
      return text
    })
  }

  clear(): void {
    for (const cache of [this.configs, this.unreadable, this.listings, this.kinds, this.realPaths]) cache.clear()
  }

  private find(listing: Listing, name: string): string | undefined {
    const entry = listing.entries?.get(name)
    if (entry?.isFile()) return name
    if (entry?.isDirectory()) return undefined
    // Only the disk knows where a link leads, and whether it ignores case.
    const spelled = listing.entries && !entry ? listing.otherSpelling(name) : name
    return spelled && this.kind(listing.prefix + name) === 'file' ? spelled : undefined
  }

  private kind(path: string): Kind {
    return memo(this.kinds, path, () => this.reader.kind(path))
  }
}
