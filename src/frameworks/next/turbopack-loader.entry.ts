// Writes an importer's own aliases out as paths, where Turbopack's one table would give it another's.
import type { LiveEngine } from '../../core/live-engine.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Reader } from '../../emit/specifiers/write.ts'
import type { LoaderOptions } from './loader-options.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { sharedEngine } from '../../core/live-engine.ts'
import { commonFolder, contains, dirname } from '../../core/paths.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { rename, splice } from '../../edit/splice.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { unpack } from './loader-options.ts'

interface LoaderContext {
  resourcePath: string
  getOptions: () => LoaderOptions
  addDependency: (file: string) => void
  callback: (error: null, code: string, map?: object) => void
}

/** Tells Turbopack of paths in the core's spelling. It keeps our result, also between builds, until one is written, created or deleted. */
type DependOn = (paths: string[]) => void

const LOADED_KINDS = ['import', 'dynamic', 'require', 'prefix']
const TURBOPACK: Reader = { ending: 'whole', readsOutput: false }

export default function turbopackLoader(this: LoaderContext, code: string, earlierMap?: object): void {
  const { resourcePath: file } = this
  const options = this.getOptions()
  const engine = sharedEngine(unpack(options), { root: options.root })
  const dependOn = dependencyReporter(this, engine)
  engine.refreshConfigs(file)
  try {
    engine.importer(file)
  } finally {
    // Also after an error, so that mending a config runs the loader again.
    dependOn(engine.configsFor(file).flatMap(([path, text]) => (text === undefined ? [] : path)))
  }
  const edits = findSpecifiersIfValid(code, file)
    .filter(({ kind }) => LOADED_KINDS.includes(kind))
    .flatMap(specifier => {
      const name = newName(engine, file, specifier, dependOn)
      return name === undefined || name === specifier.text ? [] : [rename(code, specifier, name)]
    })
  if (!edits.length) return this.callback(null, code, earlierMap)
  const edited = splice(code, edits)
  // An edit moves no line, so an earlier loader's map still serves.
  const map = earlierMap ?? { ...edited.generateMap({ source: file, hires: 'boundary', includeContent: true }) }
  this.callback(null, edited.toString(), map)
}

function dependencyReporter(loader: LoaderContext, { disk, project }: LiveEngine): DependOn {
  const app = disk.inner(loader.getOptions().root)
  const next = disk.real(project.packages.find('next', app) ?? app)
  // Turbopack refuses a dependency outside its root, which it does not name. The root holds at least these three.
  const top = commonFolder([app, next, dirname(disk.inner(loader.resourcePath))]) ?? app
  return paths => {
    for (const path of paths) {
      if (contains(top, path) && !disk.isFolder(path)) loader.addDependency(disk.native(path))
    }
  }
}

function newName(engine: LiveEngine, file: string, specifier: Specifier, dependOn: DependOn): string | undefined {
  const { text, kind, isRequire, isOptional } = specifier
  const conditions = [isRequire ? 'require' : 'import']
  const answer = engine.resolveFresh(text, file, conditions)
  if (answer) {
    const tried = engine.trace(text, file, conditions).steps.flatMap(step => step.tried)
    dependOn(tried.filter(path => !engine.project.isInstalled(path)))
  }
  const rewriter = new Rewriter(engine, file, conditions, TURBOPACK)
  if (kind === 'prefix') return rewriter.rewriteStart(text)
  const result = rewriter.rewrite(text)
  if (!result || 'specifier' in result) return result?.specifier
  if (!isOptional) throw new AliasError(result.miss)
}
