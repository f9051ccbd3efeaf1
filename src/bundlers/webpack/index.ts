import type { Compiler, ResolveOptions } from 'webpack'
import type { Options } from '../../core/options/options.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { assertSupported } from '../../core/versions.ts'
import { applyShared } from './common.ts'
import { openModuleScope } from './module-scope.ts'
import { extensionsListedIn } from './requests.ts'
import { tapResolver } from './resolve.ts'

/** webpack's own, and those of this package. */
const NEUTRAL_TAPS = [NAME, 'ResolverCachePlugin']

/** `defaultExtensions` is the list that a framework put in the config, which is no choice of the user's. */
export function applyToWebpack(compiler: Compiler, options: Options, defaultExtensions?: readonly string[]): void {
  // webpack 4 has no `compiler.webpack`.
  assertSupported('webpack', compiler.webpack?.version ?? '4')
  const { session, outdated, userSettings } = applyShared(compiler, options, defaultExtensions)
  // webpack turns its own reading of tsconfig on when no rule handles `.ts`, and would answer after our misses.
  if (options.tsconfig !== false) (compiler.options.resolve as { tsconfig?: unknown }).tsconfig ??= false

  openModuleScope(compiler, session)
  const hook = compiler.resolverFactory.hooks.resolver.for('normal')
  hook.tap(NAME, (resolver, _, ofRule) => {
    const { dependencyType } = ofRule
    tapResolver(resolver, session, {
      dependencyType,
      userExtensions: extensionsListedIn([userSettings, ofRule as ResolveOptions], dependencyType),
      hasOtherTaps: hook.taps.some(tap => !NEUTRAL_TAPS.includes(tap.name)),
    })
  })

  compiler.hooks.compilation.tap(NAME, compilation => {
    // An import that led into `node_modules` is not resolved again until its importer is rebuilt.
    const { needBuild } = compiler.webpack.NormalModule.getCompilationHooks(compilation)
    needBuild.tap(NAME, module => {
      const isOutdated = outdated.size > 0 && outdated.has(module.nameForCondition() ?? '')
      // `false` would overrule webpack's own reasons to rebuild.
      return (isOutdated || undefined) as boolean
    })
  })

  const { cache } = compiler.options
  if (cache && cache.type === 'filesystem') cache.version = `${cache.version ?? ''}|${JSON.stringify(options, asText)}`
}

const asText = (_: string, value: unknown): unknown =>
  value instanceof RegExp || typeof value === 'function' ? String(value) : value
