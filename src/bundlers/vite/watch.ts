// Watches configs and new files for the dev server, and reloads only the importers whose answers changed.
import type { ModuleNode, ViteDevServer } from 'vite'
import type { Path } from '../../common/paths.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { ViteState } from './state.ts'
import { addNew } from '../../common/memo.ts'
import { toPath, withSlash } from '../../common/paths.ts'
import { PathWatcher } from '../../host/path-watcher.ts'
import { onDriveOf } from '../../host/spelling.ts'
import { toId } from '../rollup/resolve.ts'

interface ModuleGraph {
  getModulesByFile: (file: string) => Set<ModuleNode> | undefined
  invalidateModule: (module: ModuleNode) => void
  invalidateAll: () => void
}

interface Runtime {
  moduleGraph: ModuleGraph
  pluginContainer: { resolveId: (specifier: string, importer?: string) => Promise<{ id: string } | null> }
  reloadModule: (module: ModuleNode) => Promise<void>
}

const BURST_MS = 50

const isInstalled = (path: string): boolean => path.includes('node_modules')

export function followEdits(state: ViteState, server: ViteDevServer): void {
  const { session, traits, config } = state
  session.isLive = true

  const fileOf = (importer: Path): string => toId(traits, onDriveOf(config.root, importer))
  let pause: NodeJS.Timeout | undefined
  let needsReview = false
  // A review repeats every request, so during a burst of changes it runs at most once per pause.
  const review = (): void => {
    pause = undefined
    if (!needsReview) return
    needsReview = false
    const askHost = ({ specifier, importer }: ImportRequest): void => reloadIfMoved(server, fileOf(importer), specifier)
    const files = [...session.review(askHost)].map(fileOf)
    if (files.length) reload(server, files)
    schedule()
    pause = setTimeout(review, BURST_MS).unref()
  }
  const onChange = (path: string): void => {
    const hasChanged = session.notice([path])
    needsReview ||= hasChanged
    if (!pause) review()
  }
  // Runs before Vite's own listeners, which may transform a module again at once.
  for (const event of ['add', 'change', 'unlink', 'addDir', 'unlinkDir'])
    server.watcher.prependListener(event, onChange)

  const pathWatcher = new PathWatcher(onChange)
  const seen = { files: new Set<string>(), missing: new Set<string>() }
  let timer: NodeJS.Timeout | undefined
  let isClosed = config.server.watch === null
  const watchDependencies = (): void => {
    timer = undefined
    if (isClosed) return

    const isUnwatched = (path: string): boolean =>
      !toPath(path).startsWith(withSlash(toPath(config.root))) || isInstalled(path)
    const all = session.requestLog.dependencies()
    const files = addNew(seen.files, all.files)
    const missing = addNew(seen.missing, all.missing)
    server.watcher.add(files.filter(isUnwatched))
    // Vite's watcher ignores node_modules, even where a file is added by name.
    pathWatcher.add([...missing.filter(isUnwatched), ...files.filter(isInstalled)])
  }
  const schedule = (): void => {
    if (!isClosed) timer ??= setTimeout(watchDependencies, 10).unref()
  }
  session.requestLog.onAsk = schedule
  state.close = () => {
    isClosed = true
    pathWatcher.close()
  }
}

function reload(server: ViteDevServer, files: string[]): void {
  const runtimes = runtimesOf(server)
  const isKnown = (file: string): boolean =>
    runtimes.some(({ moduleGraph }) => moduleGraph.getModulesByFile(file)?.size)
  // A stand-in importer, such as that of Less or of an entry, is no module. So everything is reloaded.
  if (!files.every(isKnown)) {
    for (const { moduleGraph } of runtimes) moduleGraph.invalidateAll()
    return server.ws.send({ type: 'full-reload' })
  }
  for (const runtime of runtimes) {
    for (const module of files.flatMap(file => modulesOf(runtime, file))) reloadModule(runtime, module)
  }
}

/** Reloads the importer only if Vite now resolves the specifier to a module that it does not import yet. */
function reloadIfMoved(server: ViteDevServer, file: string, specifier: string): void {
  for (const runtime of runtimesOf(server)) {
    for (const module of modulesOf(runtime, file)) {
      const resolving = runtime.pluginContainer.resolveId(specifier, module.id ?? file).catch(() => null)
      void resolving.then(resolved => {
        if (![...module.importedModules].some(({ id }) => id === resolved?.id)) reloadModule(runtime, module)
      })
    }
  }
}

function runtimesOf(server: ViteDevServer): Runtime[] {
  return (server.environments ? Object.values(server.environments) : [server]) as unknown as Runtime[]
}

function modulesOf({ moduleGraph }: Runtime, file: string): ModuleNode[] {
  return [...(moduleGraph.getModulesByFile(file) ?? [])]
}

function reloadModule(runtime: Runtime, module: ModuleNode): void {
  runtime.moduleGraph.invalidateModule(module)
  void runtime.reloadModule(module)
}
