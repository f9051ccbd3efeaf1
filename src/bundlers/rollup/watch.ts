import type { Plugin, PluginContext } from 'rollup'
import type { Session } from '../shared/session.ts'
import { prepareModules } from '../../common/lazy.ts'
import { toPath } from '../../common/paths.ts'
import { PathWatcher } from '../../host/path-watcher.ts'
import { createScratchFolder } from '../../host/scratch.ts'

const fs = process.getBuiltinModule('node:fs')
const path = process.getBuiltinModule('node:path')

/** Keeps answers up to date from one build to the next, in Rollup, Rolldown and `vite build`. */
export class Rebuilds {
  private readonly changedPaths = new Set<string>()
  private mayHaveChanged = false
  /** Whether an answer has changed. It stays set until a build succeeds, since a failed build keeps the old cache. */
  private isOutdated = false
  private pathWatcher: PathWatcher | undefined
  private trigger: string | undefined

  constructor(private readonly session: Session) {}

  start(context: PluginContext): Promise<void> {
    this.catchUp(context.meta.watchMode)
    this.watchTrigger(context)
    this.mayHaveChanged = true
    return prepareModules()
  }

  /** Applies the changes on disk since the last build. */
  catchUp(isWatching: boolean): void {
    this.session.isLive = isWatching
    if (this.mayHaveChanged || this.changedPaths.size)
      this.applyChanges(isWatching ? [...this.changedPaths] : undefined)
    this.changedPaths.clear()
    this.mayHaveChanged = false
  }

  end(context: PluginContext, hasFailed: boolean): void {
    this.isOutdated &&= hasFailed
    this.watch(context, hasFailed)
  }

  watch(context: PluginContext, hasFailed: boolean): void {
    if (!this.session.isLive) return
    const { files, missing } = this.session.requestLog.dependencies()
    this.watchTrigger(context)
    for (const file of files) context.addWatchFile(file)
    this.pathWatcher ??= new PathWatcher(file => {
      const hasChanged = this.applyChanges([file])
      if (hasChanged) this.touchTrigger()
    })
    // After an error, Rollup accepts no more files to watch.
    this.pathWatcher.add(hasFailed ? [...files, ...missing] : missing)
  }

  notice(file: string): void {
    this.changedPaths.add(file)
  }

  /** Whether a cached module must be transformed again. Otherwise Rollup keeps its resolved imports. */
  mustTransform(id: string, sources: string[]): boolean {
    return this.session.isLive
      ? this.isOutdated
      : sources.some(source => source[0] !== '.') || (path.isAbsolute(id) && this.session.transpiler.takes(toPath(id)))
  }

  close(): void {
    this.pathWatcher?.close()
    if (this.trigger) fs.rmSync(path.dirname(this.trigger), { recursive: true, force: true })
    this.trigger = undefined
  }

  // These hosts cannot be asked to rebuild. So they watch a temporary file, which we change to start a rebuild.
  // Without that file, a new source is noticed only at the next rebuild.
  private watchTrigger(context: PluginContext): void {
    if (!this.session.isLive) return
    if (!this.trigger) this.touchTrigger()
    if (this.trigger) context.addWatchFile(this.trigger)
  }

  private applyChanges(paths: string[] | undefined): boolean {
    const hasChanged = this.session.update(paths).size > 0
    this.isOutdated ||= hasChanged
    return hasChanged
  }

  private touchTrigger(): void {
    const folder = this.trigger ? undefined : createScratchFolder(this.session.engine)
    if (folder) this.trigger = path.join(folder, 'rebuild')
    if (this.trigger) fs.writeFileSync(this.trigger, String(performance.now()))
  }
}

export function rebuildHooks(rebuildsOf: (context: PluginContext) => Rebuilds | undefined): Omit<Plugin, 'name'> {
  return {
    buildEnd(error) {
      rebuildsOf(this)?.end(this, Boolean(error))
    },
    watchChange(file) {
      rebuildsOf(this)?.notice(file)
    },
    shouldTransformCachedModule({ id, resolvedSources }) {
      return rebuildsOf(this)?.mustTransform(id, Object.keys(resolvedSources ?? {})) || null
    },
    closeWatcher() {
      rebuildsOf(this)?.close()
    },
  }
}
