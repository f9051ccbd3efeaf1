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

/** From a target to a file. */
export class Probe {
  constructor(private readonly disk: Disk, private readonly packages: Packages, readonly extensions: readonly string[]) {}

  find({ path, literal }: PathTarget, suffixes: readonly string[] = NO_SUFFIX): string | undefined {
    return (path.endsWith('/') ? undefined : this.asFile(path, literal, suffixes)) ?? this.asFolder(withoutSlash(path), suffixes)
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
