// Writes an importer's own aliases out as paths, where Turbopack's one table would give it another's.
import type { Specifier } from '../../edit/specifier.ts'
import type { LoaderOptions } from './loader-options.ts'
import { AliasError } from '../../core/errors.ts'
import { findSpecifiers } from '../../edit/find.ts'
import { ParseFailure } from '../../edit/specifier.ts'
import { rename, splice } from '../../edit/splice.ts'
import { sharedEngine } from '../live-engine.ts'
import { Rewriter } from '../rewrite/rewriter.ts'
import { unpack } from './loader-options.ts'

interface LoaderContext {
  resourcePath: string
  getOptions: () => LoaderOptions
  addDependency: (file: string) => void
  callback: (error: null, code: string, map?: object) => void
}

const LOADED = ['import', 'dynamic', 'require', 'prefix']

function loadedBy(code: string, file: string): Specifier[] {
  try {
    return findSpecifiers(code, file).filter(({ kind }) => LOADED.includes(kind))
  }
  catch (error) {
    // Turbopack reports a syntax error better.
    if (error instanceof ParseFailure) return []
    throw error
  }
}

export default function turbopackLoader(this: LoaderContext, code: string, map?: object): void {
  const { resourcePath: file } = this
  const engine = sharedEngine(unpack(this.getOptions()), { root: this.getOptions().root })
  engine.catchUp()
  try {
    const edits = loadedBy(code, file).flatMap((specifier) => {
      const { text, kind, isRequire, isOptional } = specifier
      const rewriter = new Rewriter(engine, file, [isRequire ? 'require' : 'import'], 'sources')
      const result = kind === 'prefix' ? { specifier: rewriter.rewriteStart(text) ?? text } : rewriter.rewrite(text)
      if (result && 'miss' in result && !isOptional) throw new AliasError(result.miss)
      return result && 'specifier' in result && result.specifier !== text ? [rename(code, specifier, result.specifier)] : []
    })
    const edited = splice(code, edits)
    // An edit moves no line, so an earlier loader's map still serves.
    this.callback(null, edited.toString(), map ?? (edits.length ? { ...edited.generateMap({ source: file, hires: 'boundary', includeContent: true }) } : undefined))
  }
  finally {
    for (const [path, text] of engine.disk.configs) if (text !== undefined) this.addDependency(engine.disk.native(path))
  }
}
