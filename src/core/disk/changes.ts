import type { Entry } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Disk } from './disk.ts'
import type { Kind } from './reader.ts'
import { ancestors, basename, childOf, contains, dirname, move } from '../../common/paths.ts'
import { kindOf } from './reader.ts'

/** What a change on disk affects: nothing that we use, the set of files, or a config. */
export type Change = 'none' | 'files' | 'config'

export const greatest = (changes: Change[]): Change => changeOf(changes.includes('config'), changes.includes('files'))

function changeOf(inConfigs: boolean, inFiles: boolean): Change {
  if (inConfigs) return 'config'
  return inFiles ? 'files' : 'none'
}

/**
 * Compares the cached disk with the real one, and drops what is out of date. An edit to a source's content drops
 * nothing.
 */
export class Changes {
  constructor(private readonly disk: Disk) {}

  /** Checks a path that a watcher reported. It may be a file or a folder, through links or not, in any letter case. */
  reported(path: Path): Change {
    const { disk } = this
    const real = childOf(disk.real(dirname(path)), basename(path))
    const otherWays = [...disk.listings.keys()].filter(
      folder => disk.real(folder) !== folder && contains(disk.real(folder), real),
    )
    const paths = new Set([path, real, ...otherWays.map(folder => move(real, disk.real(folder), folder))])
    return greatest(
      [...paths].flatMap(way => [this.at(way), disk.reader.kind(way) === 'file' ? 'none' : this.below(way)]),
    )
  }

  at(path: Path): Change {
    let hasMoved = false
    // A file may be created with new folders above it, while only the file is reported.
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
    return changeOf(this.inConfigs(suspects), hasMoved)
  }

  /** Checks everything that is cached inside a folder. Without a folder, checks everything. */
  below(folder?: Path): Change {
    const { kinds, realPaths, listings, configs, reader } = this.disk
    const among = (cache: Map<Path, unknown>): Path[] =>
      [...cache.keys()].filter(path => folder === undefined || contains(folder, path))
    const stale = [
      ...among(kinds).filter(path => reader.kind(path) !== kinds.get(path)),
      ...among(realPaths).filter(path => this.linkMoved(path)),
    ]
    for (const path of stale) this.forget(path)
    const relisted = this.relistAll(among(listings))
    return changeOf(this.inConfigs(among(configs)), stale.length + relisted.length > 0)
  }

  /** Checks the names in these folders, and the config files among them. */
  inFolders(folders: Path[]): Change {
    const { configs } = this.disk
    const relisted = this.relistAll(folders)
    if (!relisted.length) return 'none'
    const suspects = [...configs.keys()].filter(config => relisted.some(folder => contains(folder, config)))
    return this.inConfigs(suspects) ? 'config' : 'files'
  }

  /** Whether any of these configs has changed. A config that could not be read always counts as changed. */
  inConfigs(paths: Path[]): boolean {
    const retries = this.disk.unreadable.size
    this.disk.unreadable.clear()
    const verdicts = paths.map(path => this.reread(path))
    return retries > 0 || verdicts.includes(true)
  }

  /** Lists the folders again, and returns those whose names have changed. */
  private relistAll(folders: Path[]): Path[] {
    const changed: Path[] = []
    for (const folder of folders) {
      // A change in an earlier folder may have dropped this listing.
      if (!this.disk.listings.has(folder)) continue
      const hasChanged = this.relist(folder)
      if (hasChanged) changed.push(folder)
    }
    return changed
  }

  private relist(folder: Path): boolean {
    const before = this.disk.listing(folder).entries ?? new Map<string, Entry>()
    const after = this.disk.reader.list(folder).entries ?? before
    const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
      name => before.has(name) !== after.has(name) || kindOf(before.get(name)) !== kindOf(after.get(name)),
    )
    for (const name of changed) this.forget(childOf(folder, name))
    return changed.length > 0
  }

  private reread(path: Path): boolean {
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

  private knownKinds(path: Path): Kind[] {
    const { kinds, listings } = this.disk
    const known = kinds.has(path) ? [kinds.get(path)] : []
    const entries = dirname(path) === path ? undefined : listings.get(dirname(path))?.entries
    const entry = entries?.get(basename(path))
    // A listing does not say what a link leads to.
    return entries && (!entry || kindOf(entry)) ? [...known, kindOf(entry)] : known
  }

  private linkMoved(path: Path): boolean {
    const { realPaths, reader } = this.disk
    return realPaths.has(path) && reader.real(path) !== realPaths.get(path)
  }

  private forget(path: Path): void {
    const { listings, kinds, realPaths } = this.disk
    listings.delete(dirname(path))
    for (const cache of [listings, kinds, realPaths]) {
      for (const known of cache.keys()) if (contains(path, known)) cache.delete(known)
    }
  }
}
