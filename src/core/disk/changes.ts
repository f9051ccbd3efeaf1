import type { Disk } from './disk.ts'
import type { Kind } from './reader.ts'
import type { Entry } from './system.ts'
import { ancestors, basename, contains, dirname, move, withSlash } from '../paths.ts'
import { kindOf } from './reader.ts'

/** What a change on disk did to the things that were looked at. */
export type Change = 'none' | 'files' | 'config'

export const greatest = (changes: Change[]): Change =>
  changes.includes('config') ? 'config' : changes.includes('files') ? 'files' : 'none'

/** Compares the cached disk with the real one, and drops what is no longer true. An edit to a source's content drops nothing. */
export class Changes {
  constructor(private readonly disk: Disk) {}

  /** For a path that a watcher reported: a file or a whole folder, through links or not, in any case. */
  reported(path: string): Change {
    const { disk } = this
    const real = withSlash(disk.real(dirname(path))) + basename(path)
    const otherWays = [...disk.listings.keys()].filter(
      folder => disk.real(folder) !== folder && contains(disk.real(folder), real),
    )
    const spellings = new Set([path, real, ...otherWays.map(folder => move(real, disk.real(folder), folder))])
    return greatest(
      [...spellings].flatMap(spelling => [
        this.at(spelling),
        disk.reader.kind(spelling) === 'file' ? 'none' : this.below(spelling),
      ]),
    )
  }

  at(path: string): Change {
    let hasMoved = false
    // A file may arrive with new folders above it, and only the file be reported.
    for (const step of ancestors(path)) {
      const now = this.disk.reader.kind(step)
      const known = this.knownKinds(step)
      const isStale = known.some(kind => kind !== now) || this.linkMoved(step)
      if (isStale) this.forget(step)
      else if (now && known.length) break
      hasMoved ||= isStale
    }
    const suspects = hasMoved
      ? [...this.disk.configs.keys()].filter(
          config => contains(dirname(path), config) || contains(dirname(config), path),
        )
      : [path]
    return this.inConfigs(suspects) ? 'config' : hasMoved ? 'files' : 'none'
  }

  /** Everything that was looked at in a folder, or without one anywhere. */
  below(folder?: string): Change {
    const { kinds, realPaths, listings, configs, reader } = this.disk
    const among = (cache: Map<string, unknown>): string[] =>
      [...cache.keys()].filter(path => folder === undefined || contains(folder, path))
    const stale = [
      ...among(kinds).filter(path => reader.kind(path) !== kinds.get(path)),
      ...among(realPaths).filter(path => this.linkMoved(path)),
    ]
    for (const path of stale) this.forget(path)
    const relisted = among(listings).filter(path => listings.has(path) && this.relist(path))
    return this.inConfigs(among(configs)) ? 'config' : stale.length || relisted.length ? 'files' : 'none'
  }

  /** The names in these folders, and the config files among them. */
  inFolders(folders: string[]): Change {
    const { listings, configs } = this.disk
    const relisted = folders.filter(folder => listings.has(folder) && this.relist(folder))
    if (!relisted.length) return 'none'
    const suspects = [...configs.keys()].filter(config => relisted.some(folder => contains(folder, config)))
    return this.inConfigs(suspects) ? 'config' : 'files'
  }

  /** Whether any of these configs differs now. One that could not be read always deserves another try. */
  inConfigs(paths: string[]): boolean {
    const retries = this.disk.unreadable.size
    this.disk.unreadable.clear()
    return paths.filter(path => this.reread(path)).length + retries > 0
  }

  private relist(folder: string): boolean {
    const before = this.disk.listing(folder).entries ?? new Map<string, Entry>()
    const after = this.disk.reader.list(folder).entries ?? before
    const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
      name => before.has(name) !== after.has(name) || kindOf(before.get(name)) !== kindOf(after.get(name)),
    )
    for (const name of changed) this.forget(withSlash(folder) + name)
    return changed.length > 0
  }

  private reread(path: string): boolean {
    const { configs, listings, reader } = this.disk
    if (!configs.has(path)) return false
    try {
      if (reader.config(path) === configs.get(path)) return false
    } catch {
      // The next lookup that needs the file reports why it cannot be read.
    }
    listings.delete(dirname(path))
    return configs.delete(path)
  }

  private knownKinds(path: string): Kind[] {
    const { kinds, listings } = this.disk
    const known = kinds.has(path) ? [kinds.get(path)] : []
    const entries = dirname(path) === path ? undefined : listings.get(dirname(path))?.entries
    const entry = entries?.get(basename(path))
    // A listing does not say what a link leads to.
    return entries && (!entry || kindOf(entry)) ? [...known, kindOf(entry)] : known
  }

  private linkMoved(path: string): boolean {
    const { realPaths, reader } = this.disk
    return realPaths.has(path) && reader.real(path) !== realPaths.get(path)
  }

  private forget(path: string): void {
    const { listings, kinds, realPaths } = this.disk
    listings.delete(dirname(path))
    for (const cache of [listings, kinds, realPaths]) {
      for (const known of cache.keys()) if (contains(path, known)) cache.delete(known)
    }
  }
}
