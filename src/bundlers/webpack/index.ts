import type { Compiler, ResolveOptions } from 'webpack'
import type { Options } from '../../core/index.ts'
import { NAME } from '../../common/errors.ts'
import { toPath } from '../../common/paths.ts'
import { assertSupported } from '../../common/versions.ts'
import { applyShared } from './common.ts'
import { openModuleScope } from './patches/module-scope.ts'
import { extensionsListedIn } from './requests.ts'
import { tapResolver } from './resolve.ts'

/** Plugins that tap the resolver and never change its result: webpack's cache, and ours. */
const NEUTRAL_TAPS = [NAME, 'ResolverCachePlugin']

/**
 * Sets the plugin up. `defaultExtensions` is the list that a framework put in the config, so it is not the user's
 * choice.
 */
export function applyToWebpack(compiler: Compiler, options: Options, defaultExtensions?: readonly string[]): void {
  // `compiler.webpack` exists from 5.1 on.
  assertSupported('webpack', compiler.webpack?.version ?? (compiler.hooks?.initialize ? '5.0' : '4'))
  const { session, outdated, userSettings } = applyShared(compiler, options, defaultExtensions)
  // If no rule handles `.ts`, webpack reads tsconfig itself, and would answer after our misses.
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
    // webpack resolves an import that led into `node_modules` again only when its importer is rebuilt.
    const { needBuild } = compiler.webpack.NormalModule.getCompilationHooks(compilation)
    needBuild.tap(NAME, module => {
      const isOutdated = outdated.size > 0 && outdated.has(toPath(module.nameForCondition() ?? ''))
      // `false` would overrule webpack's own reasons to rebuild.
      return (isOutdated || undefined) as boolean
    })
  })

  const { cache } = compiler.options
  if (cache && cache.type === 'filesystem') cache.version = `${cache.version ?? ''}|${JSON.stringify(options, asText)}`
}

const asText = (_: string, value: unknown): unknown =>
  value instanceof RegExp || typeof value === 'function' ? String(value) : value
