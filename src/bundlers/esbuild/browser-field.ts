// esbuild does not tell a plugin that the `browser` field of a package.json turns a file off, and a plugin that loads
// or resolves that file turns it on again. The lookup is that of `checkBrowserMap` in internal/resolver/package_json.go.
import type { BuildOptions } from 'esbuild'
import type { NativePath, Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { unlessBroken } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { dirname, relative, toPath } from '../../common/paths.ts'
import { extensionsOf } from './script.ts'

interface BrowserMap {
  folder: Path
  entries: Record<string, unknown>
}

export class BrowserField {
  /** The main files of packages that an importer's `browser` field turns off by name. */
  readonly mainFilesTurnedOff = new Set<Path>()
  private readonly maps = new Map<string, BrowserMap | undefined>()

  constructor(
    private readonly options: BuildOptions,
    private readonly engine: Engine,
  ) {}

  /** Whether a `browser` field maps any file or name for this folder. */
  covers(folder: Path): boolean {
    return this.mapFor(folder) !== undefined
  }

  /** The `browser` field's replacement for a bare name that is imported in this folder. `false` turns the name off. */
  entryFor(name: string, resolveDir: NativePath): unknown {
    const entries = name[0] === '.' ? undefined : this.mapFor(toPath(resolveDir))?.entries
    return entries && Object.hasOwn(entries, name) ? entries[name] : undefined
  }

  /** Whether a `browser` field turns this file off. `file` may lack its extension or index. */
  turnsOff(file: Path): boolean {
    if (this.mainFilesTurnedOff.has(file)) return true
    const map = this.mapFor(dirname(file))
    if (!map) return false
    const dotted = relative(map.folder, file)
    const extensions = ['', ...extensionsOf(this.options)]
    const key = [dotted.slice('./'.length), dotted]
      .flatMap(start => [start, `${start}/index`])
      .flatMap(stem => extensions.map(extension => stem + extension))
      .find(candidate => Object.hasOwn(map.entries, candidate))
    return key !== undefined && map.entries[key] === false
  }

  clear(): void {
    this.mainFilesTurnedOff.clear()
    this.maps.clear()
  }

  private mapFor(folder: Path): BrowserMap | undefined {
    const { bundle, platform = 'browser' } = this.options
    return bundle && platform === 'browser' ? memo(this.maps, folder, () => this.findMap(folder)) : undefined
  }

  /** Finds the nearest `browser` field. The search goes on past a package.json that has none. */
  private findMap(folder: Path): BrowserMap | undefined {
    return unlessBroken(() => {
      const { packages } = this.engine
      let manifest = packages.nearest(folder)
      while (manifest && !isObject(manifest.data.browser)) {
        const parent = dirname(manifest.folder)
        manifest = parent === manifest.folder ? undefined : packages.nearest(parent)
      }
      return manifest && { folder: manifest.folder, entries: manifest.data.browser as BrowserMap['entries'] }
    })
  }
}
