// Writes an importer's own aliases out as paths, where Turbopack's one table would give it another's.
import type { Specifier } from '../../edit/specifier.ts'
import type { LoaderOptions } from './loader-options.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { commonFolder, contains, dirname } from '../../core/paths.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { rename, splice } from '../../edit/splice.ts'
import { sharedEngine } from '../../core/live-engine.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { unpack } from './loader-options.ts'

interface LoaderContext {
  resourcePath: string
  getOptions: () => LoaderOptions
  addDependency: (file: string) => void
  callback: (error: null, code: string, map?: object) => void
}

const LOADED = ['import', 'dynamic', 'require', 'prefix']

const loadedBy = (code: string, file: string): Specifier[] =>
  findSpecifiersIfValid(code, file).filter(({ kind }) => LOADED.includes(kind))

export default function turbopackLoader(this: LoaderContext, code: string, map?: object): void {
  const { resourcePath: file } = this
  const { root } = this.getOptions()
  const engine = sharedEngine(unpack(this.getOptions()), { root })
  const { disk } = engine
  // Turbopack refuses a dependency outside its root, which it does not name. The root holds at least these three.
  const folder = disk.inner(root)
  const top =
    commonFolder([
      folder,
      dirname(disk.inner(file)),
      disk.real(engine.project.packages.find('next', folder) ?? folder),
    ]) ?? folder
  // It keeps the result, also between builds, until one of these paths is written, created or deleted.
  const dependOn = (paths: string[]): void =>
    paths
      .filter(path => contains(top, path) && !disk.isFolder(path))
      .forEach(path => this.addDependency(disk.native(path)))
  engine.refreshConfigs(file)
  try {
    engine.importer(file)
  } finally {
    dependOn(engine.configsFor(file).flatMap(([path, text]) => (text === undefined ? [] : path)))
  }
  const edits = loadedBy(code, file).flatMap(specifier => {
    const { text, kind, isRequire, isOptional } = specifier
    const conditions = [isRequire ? 'require' : 'import']
    if (engine.resolveFresh(text, file, conditions))
      dependOn(
        engine
          .trace(text, file, conditions)
          .steps.flatMap(step => step.tried)
          .filter(path => !engine.project.isInstalled(path)),
      )
    const rewriter = new Rewriter(engine, file, conditions, 'sources')
    const result = kind === 'prefix' ? { specifier: rewriter.rewriteStart(text) ?? text } : rewriter.rewrite(text)
    if (result && 'miss' in result && !isOptional) throw new AliasError(result.miss)
    return result && 'specifier' in result && result.specifier !== text
      ? [rename(code, specifier, result.specifier)]
      : []
  })
  const edited = splice(code, edits)
  // An edit moves no line, so an earlier loader's map still serves.
  this.callback(
    null,
    edited.toString(),
    map ??
      (edits.length ? { ...edited.generateMap({ source: file, hires: 'boundary', includeContent: true }) } : undefined),
  )
}
