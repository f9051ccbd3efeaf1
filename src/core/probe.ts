import type { Disk } from './disk/disk.ts'
import type { Listing } from './disk/listing.ts'
import type { Packages } from './disk/packages.ts'
import type { PathTarget } from './types.ts'
import { basename, dirname, extname, resolveFrom, withoutSlash } from './paths.ts'
import { hasScriptExtension, isDeclaration, isTypeScript } from './scripts.ts'

/** The first four are those that TypeScript appends, in its order. */
export const DEFAULT_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json']

/** What a written extension finds, as in TypeScript's `tryAddingExtensions`. */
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

/** `moduleSuffixes` */
type Suffixes = readonly string[] | undefined

/** A file that a target led to. `found` is in the core's spelling, and the other two are native. */
export interface Location {
  found: string
  path: string
  linkPath: string
  isInPackage: boolean
}

/** From a target to a file. */
export class Probe {
  private readonly locations = new Map<string, Location | null>()

  constructor(
    private readonly disk: Disk,
    private readonly packages: Packages,
    readonly extensions: readonly string[],
  ) {}

  find(target: PathTarget, suffixes?: readonly string[]): string | undefined {
    return this.locate(target, suffixes)?.found
  }

  /** Remembered, since many configs and specifiers lead to the same target. */
  locate(target: PathTarget, suffixes: Suffixes): Location | undefined {
    if (suffixes || target.literal || this.disk.isTracing) return this.search(target, suffixes)
    let location = this.locations.get(target.path)
    if (location === undefined) this.locations.set(target.path, (location = this.search(target, undefined) ?? null))
    return location ?? undefined
  }

  /** For a file that was found by other rules. */
  locationOf(found: string | undefined): Location | undefined {
    return found === undefined ? undefined : this.locationIn(this.disk.listing(dirname(found)), basename(found))
  }

  clear(): void {
    this.locations.clear()
  }

  private search({ path, literal, exact }: PathTarget, suffixes: Suffixes): Location | undefined {
    if (exact)
      return this.firstOf(
        this.disk.listing(dirname(path)),
        basename(path).slice(0, -extname(path).length),
        [extname(path)],
        suffixes,
      )
    return (
      (path[path.length - 1] === '/' ? undefined : this.asFile(path, literal, suffixes)) ??
      this.asFolder(withoutSlash(path), suffixes)
    )
  }

  private asFile(path: string, literal: boolean | undefined, suffixes: Suffixes): Location | undefined {
    const listing = this.disk.listing(dirname(path))
    const name = path.slice(listing.prefix.length)
    const dot = name.lastIndexOf('.')
    if (dot <= 0) return this.named(listing, name) ?? this.firstOf(listing, name, this.extensions, suffixes)
    const [stem, written] = [name.slice(0, dot), name.slice(dot)]
    const substitutes = SUBSTITUTES.get(written)
    return (
      (literal || !substitutes ? this.firstOf(listing, stem, [written], suffixes) : undefined) ??
      (substitutes && this.firstOf(listing, stem, substitutes, suffixes)) ??
      this.firstOf(listing, name, this.extensions, suffixes)
    )
  }

  private asFolder(folder: string, suffixes: Suffixes): Location | undefined {
    const { disk } = this
    // One name stands for all the indexes in the record of what was tried.
    if (!disk.isFolder(folder)) return this.named(disk.listing(folder), `index${this.extensions[0]}`)
    const { types, typings, main, module } = this.packages.manifest(folder)?.data ?? {}
    const typed = typings ?? types
    // The editor follows `types`, which in a workspace often names the source itself.
    for (const field of [
      typeof typed === 'string' && isTypeScript(typed) && !isDeclaration(typed) && typed,
      main,
      module,
    ]) {
      if (!field || typeof field !== 'string') continue
      const path = withoutSlash(resolveFrom(folder, field))
      const found =
        this.asFile(path, folder.includes('/node_modules/'), suffixes) ??
        this.firstOf(disk.listing(path), 'index', this.extensions, suffixes)
      if (found) return found
    }
    return this.firstOf(disk.listing(folder), 'index', this.extensions, suffixes)
  }

  private firstOf(
    listing: Listing,
    stem: string,
    extensions: readonly string[],
    suffixes: Suffixes,
  ): Location | undefined {
    for (let index = 0; index < extensions.length; index++) {
      const extension = extensions[index]
      let found: Location | undefined
      if (suffixes && (hasScriptExtension(extension) || extension === '.json'))
        for (const suffix of suffixes) found ??= this.named(listing, stem + suffix + extension)
      else found = this.named(listing, stem + extension)
      if (found) return found
    }
  }

  private named(listing: Listing, name: string): Location | undefined {
    const spelled = this.disk.nameIn(listing, name)
    return spelled && !isDeclaration(spelled) ? this.locationIn(listing, spelled) : undefined
  }

  private locationIn(listing: Listing, name: string): Location {
    const { disk } = this
    const found = listing.prefix + name
    const real = disk.realIn(listing, name)
    return {
      found,
      path: disk.native(real),
      linkPath: disk.native(found),
      isInPackage: listing.prefix.includes('/node_modules/'),
    }
  }
}
