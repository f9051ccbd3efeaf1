// Changes to the config that Next passes to the `webpack` function, for the editor's rule and for outside sources.
// test/frameworks/builds/next.test.js fails without any one of them.
import type { LiveEngine } from '../../host/live-engine.ts'
import type { WebpackConfig } from '../webpack-plugin.ts'
import type { NextProject } from './project.ts'
import { hostChanged } from '../../common/errors.ts'
import { toNative } from '../../common/paths.ts'
import { warnOnce } from '../../common/report.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { frameworkPlugin } from '../webpack-plugin.ts'

interface ExternalRequest {
  request?: string
  dependencyType?: string
  contextInfo?: { issuer?: string }
}

/** Next's `JsConfigPathsPlugin`. */
interface PathsPlugin {
  jsConfigPlugin?: boolean
  resolvedBaseUrl?: { baseUrl: string; isImplicit: boolean }
}

interface Rule {
  include?: unknown
  oneOf?: unknown[]
}

export type WebpackHook = (config: WebpackConfig, context: { dir: string }) => WebpackConfig

export function adaptWebpack(config: WebpackConfig, next: NextProject): void {
  const { options } = next
  const root = toNative(next.folder)
  const engine = sharedEngine(options, { root })
  bundleAliases(config, engine)
  if (engine.options.tsconfig !== false) dropOwnPaths(config, next)
  config.plugins = [...(config.plugins ?? []), frameworkPlugin(config, { ...options, transpile: false }, root)]
}

/**
 * Keeps aliases from becoming external. On the server, Next leaves each name of an installed package to Node before any
 * plugin is asked (next 16.5, src/build/handle-externals.ts).
 */
function bundleAliases(config: WebpackConfig, engine: LiveEngine): void {
  if (!Array.isArray(config.externals)) return
  const returnsPromise = (external: unknown): external is (data: ExternalRequest) => unknown =>
    typeof external === 'function' && external.length === 1
  if (config.name === 'server' && !config.externals.some(returnsPromise) && !process.env.NEXT_RSPACK)
    warnOnce(
      hostChanged('Next.js', 'on the server, an alias that is named like an installed package reaches that package')
        .message,
    )
  config.externals = config.externals.map((external: unknown) =>
    returnsPromise(external)
      ? async (data: ExternalRequest) => (isAliased(engine, data) ? undefined : external(data))
      : external,
  )
}

function isAliased(engine: LiveEngine, { request, dependencyType, contextInfo }: ExternalRequest): boolean {
  if (!request || !contextInfo?.issuer) return false
  engine.catchUp()
  const conditions = ['node', dependencyType === 'esm' ? 'import' : 'require']
  const answer = engine.resolve(request, engine.splitId(contextInfo.issuer)[0], conditions)
  if (answer?.kind === 'package') return answer.request !== request && answer.rule.source !== 'imports'
  return answer?.kind === 'file'
}

/**
 * Removes Next's own handling of `paths` and `baseUrl`. It applies the app's to every package, so it would answer a
 * package's miss with the app's file (next 16.5, src/build/webpack/plugins/jsconfig-paths-plugin.ts).
 */
function dropOwnPaths({ resolve = {} }: WebpackConfig, { ownConfig, version }: NextProject): void {
  const plugins = (resolve.plugins ?? []) as (PathsPlugin | undefined)[]
  const pathsPlugin = plugins.find(plugin => plugin?.jsConfigPlugin)
  if (!pathsPlugin) {
    // With Rspack, Next passes the tsconfig as an option.
    if (ownConfig && !process.env.NEXT_RSPACK)
      warnOnce(
        `Cannot switch off the reading of "paths" in Next.js ${version}. An alias that finds no file in a workspace package may reach the app's file of that name.`,
      )
    return
  }
  resolve.plugins = plugins.filter(plugin => plugin !== pathsPlugin)
  const { baseUrl, isImplicit } = pathsPlugin.resolvedBaseUrl ?? {}
  if (!isImplicit) resolve.modules = resolve.modules?.filter(folder => folder !== baseUrl)
}

/**
 * Does what `externalDir` does, for an outside source that only a relative import reaches, since no config tells us
 * about it in advance. Next limits its compiler to `include: [dir, …]` (next 16.5, `codeCondition` in
 * src/build/webpack-config.ts).
 */
export function compileOutsideSources(config: WebpackConfig, dir: string): void {
  const rules = (config.module?.rules ?? []) as (Rule | undefined)[]
  for (const rule of rules.flatMap(outer => [outer, ...((outer?.oneOf ?? []) as Rule[])])) {
    if (Array.isArray(rule?.include) && rule.include.length > 1 && rule.include[0] === dir) delete rule.include
  }
}
