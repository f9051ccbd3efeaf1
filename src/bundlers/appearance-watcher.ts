import type { FSWatcher } from 'node:fs'
import { memo } from '../core/memo.ts'

const fs = process.getBuiltinModule('node:fs')
const { basename, dirname, join } = process.getBuiltinModule('node:path')

/** Reports when a missing path appears. The watchers of Rollup, Rolldown and Vite lose such paths. */
export class AppearanceWatcher {
  private readonly folders = new Map<string, { watcher: FSWatcher | undefined, names: Map<string, Set<string>> }>()
  private readonly awaited = new Set<string>()

  constructor(private readonly report: (path: string) => void) {}

  await(paths: Iterable<string>): void {
    for (const path of paths) {
      if (this.awaited.has(path)) continue
      this.awaited.add(path)
      this.follow(path)
    }
  }

  close(): void {
    for (const { watcher } of this.folders.values()) watcher?.close()
    this.folders.clear()
    this.awaited.clear()
  }

  /** Watches the deepest folder on the way that exists. */
  private follow(path: string): void {
    let step = path
    while (dirname(step) !== step && !fs.existsSync(dirname(step))) step = dirname(step)
    const folder = dirname(step)
    const { names } = memo(this.folders, folder, () => ({ watcher: this.watch(folder), names: new Map() }))
    memo(names, basename(step), () => new Set<string>()).add(path)
    // It may have come before the watcher did.
    if (fs.existsSync(step)) setImmediate(() => this.arrive(folder, basename(step)))
  }

  private watch(folder: string): FSWatcher | undefined {
    try {
      return fs.watch(folder, { persistent: false }, (_, name) => this.onEvent(folder, name)).on('error', () => this.restart(folder))
    }
    catch {
      // A folder that may not be watched, or one too many for the system: only new files there go unnoticed.
      return undefined
    }
  }

  private onEvent(folder: string, name: string | null): void {
    // The folder's own name is reported when it is removed, and a new one may stand there already.
    if (name === basename(folder) || !fs.existsSync(folder)) this.restart(folder)
    else if (name) this.arrive(folder, name)
  }

  private restart(folder: string): void {
    const known = this.folders.get(folder)
    known?.watcher?.close()
    this.folders.delete(folder)
    for (const paths of known?.names.values() ?? []) for (const path of paths) this.follow(path)
  }

  private arrive(folder: string, name: string): void {
    const names = this.folders.get(folder)?.names
    const paths = names?.get(name)
    if (!paths || !fs.existsSync(join(folder, name))) return
    names!.delete(name)
    for (const path of paths) {
      if (path !== join(folder, name)) this.follow(path)
      else if (this.awaited.delete(path)) this.report(path)
    }
  }
}
