import type { Disk } from './disk.ts'
import type { Packages } from './packages.ts'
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

const NO_SUFFIX = ['']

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

  constructor(private readonly disk: Disk, private readonly packages: Packages, readonly extensions: readonly string[]) {}

  find({ path, literal }: PathTarget, suffixes: readonly string[] = NO_SUFFIX): string | undefined {
    return (path.endsWith('/') ? undefined : this.asFile(path, literal, suffixes)) ?? this.asFolder(withoutSlash(path), suffixes)
  }

  /** `find`, remembered: many configs and specifiers lead to the same target. */
  locate(target: PathTarget, suffixes: readonly string[] | undefined): Location | undefined {
    if (suffixes || target.literal || this.disk.isTracing) return this.locationOf(this.find(target, suffixes))
    let location = this.locations.get(target.path)
    if (location === undefined) this.locations.set(target.path, location = this.locationOf(this.find(target)) ?? null)
    return location ?? undefined
  }

  locationOf(found: string | undefined): Location | undefined {
    return found === undefined ? undefined : { found, path: this.disk.native(this.disk.realFile(found)), linkPath: this.disk.native(found), isInPackage: found.includes('/node_modules/') }
  }

  clear(): void {
    this.locations.clear()
  }

  private asFile(path: string, literal: boolean | undefined, suffixes: readonly string[]): string | undefined {
    const folder = dirname(path)
    const name = basename(path)
    const written = extname(path)
    const stem = name.slice(0, name.length - written.length)
    const substitutes = SUBSTITUTES.get(written)
    return (literal || !substitutes ? this.firstOf(folder, stem, [written], suffixes) : undefined)
      ?? (substitutes && this.firstOf(folder, stem, substitutes, suffixes))
      ?? this.firstOf(folder, name, this.extensions, suffixes)
  }

  private asFolder(folder: string, suffixes: readonly string[]): string | undefined {
    if (!this.disk.isFolder(folder)) return this.disk.file(folder, `index${this.extensions[0]}`)
    const { types, typings, main, module } = this.packages.manifest(folder)?.data ?? {}
    const typed = typings ?? types
    // The editor follows `types`, which in a workspace often names the source itself.
    for (const field of [typeof typed === 'string' && isTypeScript(typed) && !isDeclaration(typed) && typed, main, module]) {
      if (!field || typeof field !== 'string') continue
      const path = withoutSlash(resolveFrom(folder, field))
      const found = this.asFile(path, folder.includes('/node_modules/'), suffixes) ?? this.firstOf(path, 'index', this.extensions, suffixes)
      if (found) return found
    }
    return this.firstOf(folder, 'index', this.extensions, suffixes)
  }

  private firstOf(folder: string, stem: string, extensions: readonly string[], suffixes: readonly string[]): string | undefined {
    for (const extension of extensions) {
      const isSuffixed = suffixes !== NO_SUFFIX && (hasScriptExtension(extension) || extension === '.json')
      for (const suffix of isSuffixed ? suffixes : NO_SUFFIX) {
        const found = this.disk.file(folder, stem + suffix + extension)
        if (found && !isDeclaration(found)) return found
      }
    }
  }
}
