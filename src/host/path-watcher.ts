import type { FSWatcher } from 'node:fs'
import { memo } from '../common/memo.ts'

const fs = process.getBuiltinModule('node:fs')
const { basename, dirname, join } = process.getBuiltinModule('node:path')

/** Reports changes to paths that may not exist yet. The watchers of Rollup, Rolldown and Vite miss those. */
export class PathWatcher {
  private readonly folders = new Map<string, { watcher: FSWatcher | undefined; names: Map<string, Set<string>> }>()
  private readonly paths = new Set<string>()

  constructor(private readonly report: (path: string) => void) {}

  add(paths: Iterable<string>): void {
    for (const path of paths) {
      if (this.paths.has(path)) continue
      this.paths.add(path)
      this.follow(path)
    }
  }

  close(): void {
    for (const { watcher } of this.folders.values()) watcher?.close()
    this.folders.clear()
    this.paths.clear()
  }

  /** Watches the deepest existing folder on the way to a path. */
  private follow(path: string): void {
    let step = path
    while (dirname(step) !== step && !fs.existsSync(dirname(step))) step = dirname(step)
    const folder = dirname(step)
    const { names } = memo(this.folders, folder, () => ({ watcher: this.watch(folder), names: new Map() }))
    memo(names, basename(step), () => new Set<string>()).add(path)
    // The path may have been created before the watcher started.
    if (fs.existsSync(step)) setImmediate(() => this.onName(folder, basename(step)))
  }

  private watch(folder: string): FSWatcher | undefined {
    try {
      return fs
        .watch(folder, { persistent: false }, (_, name) => this.onEvent(folder, name))
        .on('error', () => this.restart(folder))
    } catch {
      // The folder may be forbidden, or the system may have too many watchers. Only new files there go unnoticed.
      return undefined
    }
  }

  private onEvent(folder: string, name: string | null): void {
    // The folder's own name is reported when it is removed, and a new folder may already be there.
    if (name === basename(folder) || !fs.existsSync(folder)) this.restart(folder)
    else if (name) this.onName(folder, name)
  }

  private restart(folder: string): void {
    const known = this.folders.get(folder)
    known?.watcher?.close()
    this.folders.delete(folder)
    for (const paths of known?.names.values() ?? []) for (const path of paths) this.follow(path)
  }

  private onName(folder: string, name: string): void {
    const paths = this.folders.get(folder)?.names.get(name) ?? new Set()
    for (const path of [...paths]) {
      if (path === join(folder, name)) {
        this.report(path)
        continue
      }
      // A folder on the way was created, so the watch moves down into it.
      paths.delete(path)
      this.follow(path)
    }
  }
}
