// esbuild does not tell a plugin that the `browser` field of a package.json turns a file off, and a plugin that loads
// or resolves that file turns it on again. The lookup is that of `checkBrowserMap` in internal/resolver/package_json.go.
import type { BuildOptions } from 'esbuild'
import type { Engine } from '../../core/engine.ts'
import { unlessBroken } from '../../core/diagnostics/errors.ts'
import { isObject } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { dirname, relative } from '../../core/paths.ts'
import { extensionsOf } from './script.ts'

interface BrowserMap {
  folder: string
  entries: Record<string, unknown>
}

/** All paths are native. */
export class BrowserField {
  /** The main files of packages that an importer's field turns off by name. */
  readonly mainFilesTurnedOff = new Set<string>()
  private readonly maps = new Map<string, BrowserMap | undefined>()

  constructor(
    private readonly options: BuildOptions,
    private readonly engine: Engine,
  ) {}

  /** Whether a field maps any file or name for this folder. */
  covers(folder: string): boolean {
    return this.mapFor(folder) !== undefined
  }

  /** What the field puts in the place of a bare name that is imported in this folder. `false` turns it off. */
  entryFor(name: string, folder: string): unknown {
    const entries = name[0] === '.' ? undefined : this.mapFor(folder)?.entries
    return entries && Object.hasOwn(entries, name) ? entries[name] : undefined
  }

  /** `path` need not be complete. */
  turnsOff(path: string): boolean {
    if (this.mainFilesTurnedOff.has(path)) return true
    const file = this.engine.disk.inner(path)
    const map = this.mapFor(this.engine.disk.native(dirname(file)))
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

  private mapFor(folder: string): BrowserMap | undefined {
    const { bundle, platform = 'browser' } = this.options
    return bundle && platform === 'browser' ? memo(this.maps, folder, () => this.findMap(folder)) : undefined
  }

  /** The nearest one, even beyond a package.json that has none. */
  private findMap(nativeFolder: string): BrowserMap | undefined {
    return unlessBroken(() => {
      const { packages } = this.engine.project
      let manifest = packages.nearest(this.engine.disk.inner(nativeFolder))
      while (manifest && !isObject(manifest.data.browser)) {
        const parent = dirname(manifest.folder)
        manifest = parent === manifest.folder ? undefined : packages.nearest(parent)
      }
      return manifest && { folder: manifest.folder, entries: manifest.data.browser as BrowserMap['entries'] }
    })
  }
}
