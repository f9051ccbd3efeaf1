// Replaces an importer's aliases with paths, where Turbopack's one table would give it another package's.
import type { Path } from '../../common/paths.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Reader } from '../../emit/specifiers/write.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import type { LoaderOptions } from './loader-options.ts'
import { AliasError } from '../../common/errors.ts'
import { commonFolder, contains, dirname, toNative, toPath } from '../../common/paths.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { conditionsOf } from '../../host/import-request.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { unpack } from './loader-options.ts'

interface LoaderContext {
  resourcePath: string
  getOptions: () => LoaderOptions
  addDependency: (file: string) => void
  callback: (error: null, code: string, map?: object) => void
}

/** Declares paths as dependencies. Turbopack keeps our result, even between builds, until one of them changes. */
type DependOn = (paths: Path[]) => void

const LOADED_KINDS = ['import', 'dynamic', 'require', 'prefix']
const TURBOPACK: Reader = { ending: 'whole', readsOutput: false }

export default function turbopackLoader(this: LoaderContext, code: string, earlierMap?: object): void {
  const file = toPath(this.resourcePath)
  const options = this.getOptions()
  const engine = sharedEngine(unpack(options), { root: options.root })
  const dependOn = dependencyReporter(this, engine)
  engine.refreshConfigs(file)
  try {
    engine.importer(file)
  } finally {
    // This runs after an error too, so that fixing a config runs the loader again.
    dependOn(engine.configsFor(file).flatMap(([path, text]) => (text === undefined ? [] : path)))
  }
  const edited = rewriteImports({ code, file }, specifier =>
    LOADED_KINDS.includes(specifier.kind) ? newName(engine, file, specifier, dependOn) : undefined,
  )
  if (!edited) return this.callback(null, code, earlierMap)
  // An edit moves no line, so an earlier loader's map is still usable.
  this.callback(null, edited.code, earlierMap ?? { ...edited.map({ source: this.resourcePath, includeContent: true }) })
}

function dependencyReporter(loader: LoaderContext, engine: LiveEngine): DependOn {
  const app = toPath(loader.getOptions().root)
  const next = engine.disk.real(engine.packages.find('next', app) ?? app)
  // Turbopack refuses a dependency outside its root, and does not tell us the root. It contains at least these three.
  const top = commonFolder([app, next, dirname(toPath(loader.resourcePath))]) ?? app
  return paths => {
    for (const path of paths) {
      if (contains(top, path) && !engine.disk.isFolder(path)) loader.addDependency(toNative(path))
    }
  }
}

function newName(engine: LiveEngine, file: Path, specifier: Specifier, dependOn: DependOn): string | undefined {
  const { text, isOptional } = specifier
  const conditions = conditionsOf(specifier)
  const answer = engine.resolveFresh(text, file, conditions)
  if (answer) {
    const tried = engine.trace(text, file, conditions).steps.flatMap(step => step.tried)
    dependOn(tried.filter(path => !engine.isInstalled(path)))
  }
  const result = new Rewriter(engine, file, conditions, TURBOPACK).rewrite(specifier)
  if (!result || 'specifier' in result) return result?.specifier
  if (!isOptional) throw new AliasError(result.miss)
}
