import type { Packages } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Disk } from './disk/disk.ts'
import type { Listing } from './disk/listing.ts'
import type { PathTarget } from './types.ts'
import { basename, dirname, extname, resolveFrom, withoutSlash } from '../common/paths.ts'
import { hasScriptExtension, isDeclaration, isTypeScript } from '../common/scripts.ts'

/** The extensions that complete a target. The first four are TypeScript's, in its order. */
export const DEFAULT_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json']

/** The extensions to try for a written extension, as in TypeScript's `tryAddingExtensions`. */
const SUBSTITUTES = new Map([
  ['.js', ['.ts', '.tsx', '.js', '.jsx']],
  ['.ts', ['.ts', '.tsx', '.js', '.jsx']],
  ['.jsx', ['.tsx', '.ts', '.jsx', '.js']],
  ['.tsx', ['.tsx', '.ts', '.jsx', '.js']],
  ['.mjs', ['.mts', '.mjs']],
  ['.mts', ['.mts', '.mjs']],
  ['.cjs', ['.cts', '.cjs']],
  ['.cts', ['.cts', '.cjs']],
])

/** The `moduleSuffixes` of a config. */
type Suffixes = readonly string[] | undefined

/**
 * Who decides the file. `pinned`: the editor or our options. `sole`: nobody, since only one file can be meant. `open`:
 * the host.
 */
type Completion = 'pinned' | 'sole' | 'open'

/** A file that a target led to. */
export interface Location {
  /** The path before links are followed. */
  found: Path
  real: Path
  isInPackage: boolean
  completion: Completion
}

/** Finds the file for a target, by adding an extension or an index. */
export class Probe {
  private readonly locations = new Map<string, Location | null>()

  /** `pinsExtensions` says that the list is the `extensions` option, which no host overrules. */
  constructor(
    private readonly disk: Disk,
    private readonly packages: Packages,
    readonly extensions: readonly string[],
    private readonly pinsExtensions = false,
  ) {}

  /** Finds a target's file. The result is cached, since many configs and specifiers lead to the same target. */
  locate(target: Omit<PathTarget, 'kind'>, suffixes: Suffixes): Location | undefined {
    if (suffixes || target.literal || this.disk.isTracing) return this.search(target, suffixes)
    let location = this.locations.get(target.path)
    if (location === undefined) {
      location = this.search(target, undefined) ?? null
      this.locations.set(target.path, location)
    }
    return location ?? undefined
  }

  /** Describes a file that was not found by the rules for scripts. The host decides how to complete its name. */
  locationOf(found: Path | undefined): Location | undefined {
    if (found === undefined) return undefined
    return this.locationIn(this.disk.listing(dirname(found)), basename(found), 'open')
  }

  clear(): void {
    this.locations.clear()
  }

  private search({ path, literal, exact }: Omit<PathTarget, 'kind'>, suffixes: Suffixes): Location | undefined {
    if (exact) {
      const listing = this.disk.listing(dirname(path))
      const extension = extname(path)
      const name = this.firstOf(listing, basename(path).slice(0, -extension.length), [extension], suffixes)
      return name === undefined ? undefined : this.locationIn(listing, name, 'pinned')
    }
    const namesFolder = path[path.length - 1] === '/'
    const file = namesFolder ? undefined : this.asFile(path, literal, suffixes)
    return file ?? this.asFolder(withoutSlash(path), suffixes)
  }

  private asFile(path: Path, literal: boolean | undefined, suffixes: Suffixes): Location | undefined {
    const listing = this.disk.listing(dirname(path))
    const name = path.slice(listing.prefix.length)
    return this.asWritten(listing, name, literal, suffixes) ?? this.withExtension(listing, name, suffixes)
  }

  private asWritten(
    listing: Listing,
    name: string,
    literal: boolean | undefined,
    suffixes: Suffixes,
  ): Location | undefined {
    const dot = name.lastIndexOf('.')
    if (dot <= 0) {
      const found = this.named(listing, name)
      return found === undefined ? undefined : this.locationIn(listing, found, completionOf(listing, name))
    }
    const stem = name.slice(0, dot)
    const written = name.slice(dot)
    const substitutes = SUBSTITUTES.get(written)
    let found = literal || !substitutes ? this.firstOf(listing, stem, [written], suffixes) : undefined
    if (substitutes) found ??= this.firstOf(listing, stem, substitutes, suffixes)
    if (found === undefined) return undefined
    const isPinned = literal || suffixes !== undefined || !found.endsWith(written)
    return this.locationIn(listing, found, isPinned ? 'pinned' : completionOf(listing, stem))
  }

  private withExtension(listing: Listing, stem: string, suffixes: Suffixes): Location | undefined {
    const found = this.firstOf(listing, stem, this.extensions, suffixes)
    if (found === undefined) return undefined
    return this.locationIn(listing, found, suffixes || this.pinsExtensions ? 'pinned' : completionOf(listing, stem))
  }

  private asFolder(folder: Path, suffixes: Suffixes): Location | undefined {
    const { disk } = this
    const listing = disk.listing(folder)
    if (!disk.isFolder(folder)) {
      // Records one index name as tried, for the error message.
      disk.nameIn(listing, `index${this.extensions[0]}`)
      return undefined
    }
    const manifest = this.packages.manifest(folder)?.data
    const { types, typings, main, module } = manifest ?? {}
    const typed = typings ?? types
    // The editor follows `types`, which in a workspace often names the source itself.
    const namesSource = typeof typed === 'string' && isTypeScript(typed) && !isDeclaration(typed)
    const source = namesSource ? this.byField(folder, typed, suffixes) : undefined
    if (source) return { ...source, completion: 'pinned' }

    const entry = this.byField(folder, main, suffixes) ?? this.byField(folder, module, suffixes)
    const location = entry ?? this.withExtension(listing, 'index', suffixes)
    if (!location || suffixes || (location.completion === 'pinned' && !manifest)) return location
    // A host may choose any of the folder's files as its main file, or a file beside the folder.
    const hasOneWayIn =
      listing.entries?.size === 1 && completionOf(disk.listing(dirname(folder)), basename(folder)) === 'sole'
    return { ...location, completion: hasOneWayIn ? 'sole' : 'open' }
  }

  private byField(folder: Path, field: unknown, suffixes: Suffixes): Location | undefined {
    if (!field || typeof field !== 'string') return undefined
    const path = withoutSlash(resolveFrom(folder, field))
    const isInstalled = folder.includes('/node_modules/')
    return this.asFile(path, isInstalled, suffixes) ?? this.withExtension(this.disk.listing(path), 'index', suffixes)
  }

  private firstOf(
    listing: Listing,
    stem: string,
    extensions: readonly string[],
    suffixes: Suffixes,
  ): string | undefined {
    for (let index = 0; index < extensions.length; index++) {
      const extension = extensions[index]
      const takesSuffix = suffixes && (hasScriptExtension(extension) || extension === '.json')
      let found: string | undefined
      if (takesSuffix) for (const suffix of suffixes) found ??= this.named(listing, stem + suffix + extension)
      else found = this.named(listing, stem + extension)
      if (found) return found
    }
  }

  /** The name in the letter case that it has on disk, unless it is a declaration file. */
  private named(listing: Listing, name: string): string | undefined {
    const nameOnDisk = this.disk.nameIn(listing, name)
    return nameOnDisk && !isDeclaration(nameOnDisk) ? nameOnDisk : undefined
  }

  private locationIn(listing: Listing, name: string, completion: Completion): Location {
    return {
      found: listing.pathOf(name),
      real: this.disk.realIn(listing, name),
      isInPackage: listing.prefix.includes('/node_modules/'),
      completion,
    }
  }
}

const completionOf = (listing: Listing, stem: string): Completion => (listing.hasVariants(stem) ? 'open' : 'sole')
