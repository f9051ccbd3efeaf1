import type { Compiler } from 'webpack'
import type { Options } from '../../core/options/options.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { applyShared } from './common.ts'
import { tapResolver } from './resolve.ts'

export function applyToWebpack(compiler: Compiler, options: Options): void {
  const { session, outdated } = applyShared(compiler, options)
  // webpack turns its own reading of tsconfig on when no rule handles `.ts`, and would answer after our misses.
  if (options.tsconfig !== false) (compiler.options.resolve as { tsconfig?: unknown }).tsconfig ??= false

  compiler.resolverFactory.hooks.resolver
    .for('normal')
    .tap(NAME, (resolver, _, userOptions) => tapResolver(resolver, userOptions.dependencyType, session))

  compiler.hooks.compilation.tap(NAME, compilation => {
    // An import that led into `node_modules` is not resolved again until its importer is rebuilt.
    compiler.webpack.NormalModule.getCompilationHooks(compilation).needBuild.tap(
      NAME,
      module => (outdated.size && outdated.has(module.nameForCondition() ?? '') ? true : undefined) as boolean,
    )
  })

  const { cache } = compiler.options
  if (cache && cache.type === 'filesystem')
    cache.version = `${cache.version ?? ''}|${JSON.stringify(options, (_, value: unknown) => (value instanceof RegExp || typeof value === 'function' ? String(value) : value))}`
}
