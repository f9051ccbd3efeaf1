import type { Entry, Status, System } from './system.ts'
import { AliasError, codeOf, messageOf } from './errors.ts'
import { LIMITS } from './limits.ts'
import { Listing } from './listing.ts'
import { memo } from './memo.ts'
import { ancestors, basename, contains, dirname, fromNative, move, toNative, withSlash } from './paths.ts'
import { decode } from './text.ts'

/** What a change on disk did to the things that were looked at. */
export type Change = 'none' | 'files' | 'config'

type Kind = 'file' | 'folder' | undefined

const isRefusal = (error: unknown): boolean => codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM'

const kindOf = (status: Omit<Entry, 'name'> | undefined): Kind => status?.isFile() ? 'file' : status?.isDirectory() ? 'folder' : undefined

/** The core's only way to files: one cached listing per folder, and a record of what was asked. */
export class Disk {
  /** Every config file that was read (its text) or looked for in vain. */
  readonly configs = new Map<string, string | undefined>()
  readonly unreadable = new Set<string>()
  readonly listings = new Map<string, Listing>()
  private readonly kinds = new Map<string, Kind>()
  private readonly realPaths = new Map<string, string>()
  private readonly cwd: string
  private tried: string[] | undefined

  constructor(readonly system: System) {
    this.cwd = fromNative(system.cwd(), system.windows, '/')
  }

  /** From the machine's spelling to the core's. */
  inner(path: string, from = this.cwd): string {
    return fromNative(path, this.system.windows, from)
  }

  native(path: string): string {
    return toNative(path, this.system.windows)
  }

  /** Runs `action` and adds each path that it asks about to `tried`. */
  trace<Result>(tried: string[] | undefined, action: () => Result): Result {
    const outer = this.tried
    this.tried = tried
    try {
      return action()
    }
    finally {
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
    if (!listing) this.listings.set(folder, listing = this.list(folder))
    return listing
  }

  get isTracing(): boolean {
    return this.tried !== undefined
  }

  /** Asks the disk itself, past the cache. */
  isFileNow(path: string): boolean {
    return this.stat(path)?.isFile() ?? false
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

  /** A path that does not exist keeps its spelling below the part that does. */
  real(path: string): string {
    return memo(this.realPaths, path, () => {
      const parent = this.listings.get(dirname(path))
      return parent?.entries?.get(basename(path))?.isDirectory() ? withSlash(this.real(parent.folder)) + basename(path) : this.askReal(path)
    })
  }

  /** As `real`, with one system call per folder instead of one per file. */
  realFile(path: string): string {
    return this.realIn(this.listing(dirname(path)), basename(path))
  }

  realIn(listing: Listing, name: string): string {
    const entry = listing.entries?.get(name)
    if (!entry?.isFile() && (entry || this.find(listing, name))) return this.real(listing.prefix + name)
    return (listing.realPrefix ??= withSlash(this.real(listing.folder))) + name
  }

  /** The text of a config file. Either way the file is now watched. */
  config(path: string): string | undefined {
    return memo(this.configs, path, () => {
      const listing = this.listings.get(dirname(path))
      if (listing && !this.find(listing, basename(path))) return undefined
      // Recorded before a read that may fail, so that mending the file is noticed.
      this.unreadable.add(path)
      const text = this.read(path)
      this.unreadable.delete(path)
      return text
    })
  }

  /** Looks at `path` again and drops what is no longer true. An edit to a source's content drops nothing. */
  update(path: string): Change {
    const status = this.stat(path)
    const kind = kindOf(status)
    let moved = false
    // A file may arrive with new folders above it, and only the file be reported.
    for (const step of ancestors(path)) {
      const now = step === path ? kind : kindOf(this.stat(step))
      const stale = this.knownKinds(step).some(known => known !== now) || this.linkMoved(step)
      if (stale) this.forget(step)
      else if (now && this.knownKinds(step).length) break
      moved ||= stale
    }
    const suspects = moved ? [...this.configs.keys()].filter(config => contains(dirname(path), config) || contains(dirname(config), path)) : [path]
    if (this.rereadConfigs(suspects)) return 'config'
    return moved ? 'files' : 'none'
  }

  /** The names under which a path may be known: watchers report it through links or not, and in their own case. */
  spellingsOf(path: string): string[] {
    const real = withSlash(this.real(dirname(path))) + basename(path)
    const throughOthers = [...this.listings.keys()].filter(folder => this.real(folder) !== folder && contains(this.real(folder), real))
    return [...new Set([path, real, ...throughOthers.map(folder => move(real, this.real(folder), folder))])]
  }

  /** As `update`, for everything that was looked at, or for all of that below a path. */
  refresh(below?: string): Change {
    const among = (cache: Map<string, unknown>): string[] => [...cache.keys()].filter(path => below === undefined || contains(below, path))
    const stale = [...among(this.kinds).filter(path => kindOf(this.stat(path)) !== this.kinds.get(path)), ...among(this.realPaths).filter(path => this.linkMoved(path))]
    for (const path of stale) this.forget(path)
    const relisted = among(this.listings).filter(folder => this.listings.has(folder) && this.relist(folder))
    if (this.rereadConfigs(among(this.configs))) return 'config'
    return stale.length || relisted.length ? 'files' : 'none'
  }

  /** Whether any of these configs differs now. One that could not be read always deserves another try. */
  rereadConfigs(paths: string[]): boolean {
    const retries = this.unreadable.size
    this.unreadable.clear()
    return paths.filter(path => this.rereadConfig(path)).length + retries > 0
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

  private list(folder: string): Listing {
    // Too large to list, so it is asked name by name.
    if (folder.endsWith('/node_modules')) return new Listing(folder, undefined)
    try {
      return new Listing(folder, this.system.list(this.native(folder)))
    }
    catch (error) {
      return new Listing(folder, isRefusal(error) ? undefined : this.throwUnlessAbsent(error, folder) ?? [])
    }
  }

  private relist(folder: string): boolean {
    const before = this.listing(folder).entries ?? new Map<string, Entry>()
    const listing = this.list(folder)
    const after = listing.entries ?? before
    const changed = [...new Set([...before.keys(), ...after.keys()])]
      .filter(name => before.has(name) !== after.has(name) || kindOf(before.get(name)) !== kindOf(after.get(name)))
    for (const name of changed) this.forget(withSlash(folder) + name)
    this.listings.set(folder, listing)
    return changed.length > 0
  }

  private knownKinds(path: string): Kind[] {
    const known = this.kinds.has(path) ? [this.kinds.get(path)] : []
    const entries = dirname(path) === path ? undefined : this.listings.get(dirname(path))?.entries
    const entry = entries?.get(basename(path))
    // A listing does not say what a link leads to.
    return entries && (!entry || kindOf(entry)) ? [...known, kindOf(entry)] : known
  }

  private linkMoved(path: string): boolean {
    return this.realPaths.has(path) && this.askReal(path) !== this.realPaths.get(path)
  }

  private askReal(path: string): string {
    try {
      return this.inner(this.system.realpath(this.native(path)))
    }
    catch {
      return dirname(path) === path ? path : withSlash(this.askReal(dirname(path))) + basename(path)
    }
  }

  private forget(path: string): void {
    this.listings.delete(dirname(path))
    for (const cache of [this.listings, this.kinds, this.realPaths]) {
      for (const known of cache.keys()) if (contains(path, known)) cache.delete(known)
    }
  }

  private rereadConfig(path: string): boolean {
    if (!this.configs.has(path)) return false
    try {
      if (this.read(path) === this.configs.get(path)) return false
    }
    catch {
      // The next lookup that needs the file reports why it cannot be read.
    }
    this.listings.delete(dirname(path))
    return this.configs.delete(path)
  }

  private read(path: string): string | undefined {
    const status = this.stat(path)
    if (!status?.isFile()) return undefined
    if (status.size > LIMITS.configBytes) throw new AliasError(`The file is larger than the limit of ${LIMITS.configBytes / 2 ** 20} MiB.`, { file: this.native(path) })
    try {
      return decode(this.system.read(this.native(path)))
    }
    catch (error) {
      return this.throwUnlessAbsent(error, path)
    }
  }

  private kind(path: string): Kind {
    return memo(this.kinds, path, () => kindOf(this.stat(path)))
  }

  private stat(path: string): Status | undefined {
    try {
      return this.system.stat(this.native(path))
    }
    catch (error) {
      return isRefusal(error) ? undefined : this.throwUnlessAbsent(error, path)
    }
  }

  // Any other failure must not read as "no such file", or a later fallback would win in silence.
  private throwUnlessAbsent(error: unknown, path: string): undefined {
    if (['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EINVAL', 'ERR_INVALID_ARG_VALUE'].includes(codeOf(error) ?? '')) return undefined
    throw new AliasError(`Cannot be read (${messageOf(error)}).`, { file: this.native(path) })
  }
}
