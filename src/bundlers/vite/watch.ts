// The dev server: follows configs and new files, and reloads only the importers whose answers moved.
import type { ModuleNode, ViteDevServer } from 'vite'
import type { ViteState } from './state.ts'
import { addNew } from '../../core/memo.ts'
import { splitAt } from '../../core/specifier.ts'
import { PathWatcher } from '../shared/path-watcher.ts'
import { toId } from '../rollup/resolve.ts'

interface ModuleGraph {
  getModulesByFile: (file: string) => Set<ModuleNode> | undefined
  invalidateModule: (module: ModuleNode) => void
  invalidateAll: () => void
}

interface Runtime {
  moduleGraph: ModuleGraph
  reloadModule: (module: ModuleNode) => Promise<void>
}

const BURST_MS = 50

export function followEdits(state: ViteState, server: ViteDevServer): void {
  const { session, traits, config } = state
  session.isLive = true

  let pause: NodeJS.Timeout | undefined
  let isBehind = false
  // A review asks every request again, so the rest of a burst of changes waits for one more.
  const review = (): void => {
    pause = undefined
    if (!isBehind) return
    isBehind = false
    const files = [...session.review()].map(importer => toId(traits, splitAt(importer, '?')[0]))
    if (files.length) reload(server, files)
    schedule()
    pause = setTimeout(review, BURST_MS).unref()
  }
  const onChange = (path: string): void => {
    const hasChanged = session.notice([path])
    isBehind ||= hasChanged
    if (!pause) review()
  }
  // Before Vite's own listeners, which may transform a module again at once.
  for (const event of ['add', 'change', 'unlink', 'addDir', 'unlinkDir'])
    server.watcher.prependListener(event, onChange)

  const pathWatcher = new PathWatcher(onChange)
  const added = new Set<string>()
  let timer: NodeJS.Timeout | undefined
  let isClosed = config.server.watch === null
  const watchDependencies = (): void => {
    timer = undefined
    if (isClosed) return
    const { disk } = session.engine
    const isUnwatched = (path: string): boolean =>
      !disk.inner(path).startsWith(`${disk.inner(config.root)}/`) || path.includes('node_modules')
    const { files, missing } = session.requestLog.dependencies()
    server.watcher.add(addNew(added, files.filter(isUnwatched)))
    pathWatcher.add(missing.filter(isUnwatched))
  }
  const schedule = (): void => {
    timer ??= setTimeout(watchDependencies, 10).unref()
  }
  session.requestLog.onAsk = schedule
  state.close = () => {
    isClosed = true
    pathWatcher.close()
  }
}

function reload(server: ViteDevServer, files: string[]): void {
  const runtimes = (server.environments ? Object.values(server.environments) : [server]) as unknown as Runtime[]
  const isKnown = (file: string): boolean =>
    runtimes.some(({ moduleGraph }) => moduleGraph.getModulesByFile(file)?.size)
  // A stand-in importer, such as Less's or an entry's, names no module.
  if (!files.every(isKnown)) {
    for (const { moduleGraph } of runtimes) moduleGraph.invalidateAll()
    return server.ws.send({ type: 'full-reload' })
  }
  for (const runtime of runtimes) {
    for (const module of files.flatMap(file => [...(runtime.moduleGraph.getModulesByFile(file) ?? [])])) {
      runtime.moduleGraph.invalidateModule(module)
      void runtime.reloadModule(module)
    }
  }
}
