import type { Explanation, Resolution } from './diagnostics/explain.ts'
import type { Options } from './options/options.ts'
import { toPath } from '../common/paths.ts'
import { lookupTypeOf } from '../common/scripts.ts'
import { toExplanation, toResolution } from './diagnostics/explain.ts'
import { Engine, IMPORT } from './engine.ts'

/**
 * Settings for one lookup.
 *
 * @example
 * const options: ResolveOptions = { conditions: ['require'] }
 */
export interface ResolveOptions {
  /**
   * The conditions for package.json `imports` and `exports`. `import` is assumed unless `require` is among them.
   *
   * @example
   * resolver.resolve('#env', importer, { conditions: ['browser'] })
   */
  conditions?: readonly string[]
}

/**
 * Answers for any importer, and remembers what it has read.
 *
 * @example
 * const resolver: Resolver = createResolver()
 */
export interface Resolver {
  /**
   * Resolves an import. Returns undefined if no rule matches, and throws if a config cannot be read.
   *
   * @example
   * resolver.resolve('@/sum', '/app/src/main.ts') // { kind: 'file', path: '/app/src/sum.ts' }
   */
  resolve: (specifier: string, importerPath: string, options?: ResolveOptions) => Resolution | undefined
  /**
   * Like `resolve`, with the config that owns the importer, each rule that matched and each path that was tried.
   *
   * @example
   * const { config, steps, result } = resolver.explain('@/sum', '/app/src/main.ts')
   */
  explain: (specifier: string, importerPath: string, options?: ResolveOptions) => Explanation
  /**
   * Call this when a file was edited, created or deleted. Without a path, everything is read again.
   *
   * @example
   * watcher.on('all', (event, path) => resolver.invalidate(path))
   */
  invalidate: (path?: string) => void
}

function conditionsOf(options: ResolveOptions | undefined): readonly string[] {
  const conditions = options?.conditions
  if (!conditions) return IMPORT
  return conditions.includes('require') ? conditions : [...conditions, 'import']
}

/**
 * Creates the matcher that every plugin uses, for a tool of your own.
 *
 * @example
 * const resolver = createResolver({ root: 'apps/web' })
 */
export function createResolver(options?: Options): Resolver {
  const engine = new Engine(options)
  // Bad options in package.json are reported now, not at some later lookup.
  void engine.options
  return {
    resolve(specifier, importerPath, options) {
      const importer = engine.splitId(importerPath)[0]
      return toResolution(engine.resolve(specifier, importer, conditionsOf(options), lookupTypeOf(importer)))
    },
    explain(specifier, importerPath, options) {
      const importer = engine.splitId(importerPath)[0]
      const trace = engine.trace(specifier, importer, conditionsOf(options), lookupTypeOf(importer))
      return toExplanation(specifier, trace, engine.disk)
    },
    invalidate: path => void engine.invalidate(path === undefined ? undefined : toPath(path)),
  }
}
