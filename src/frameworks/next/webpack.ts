import type { Options } from '../../core/options/options.ts'
import type { WebpackConfig } from '../webpack-plugin.ts'
import { frameworkPlugin } from '../webpack-plugin.ts'
import { sharedEngine } from '../../core/live-engine.ts'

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

export type WebpackHook = (config: WebpackConfig, context: unknown) => WebpackConfig

export function webpackHook(own: WebpackHook | null | undefined, options: Options, folder: string): WebpackHook {
  return (config, context) => {
    const engine = sharedEngine(options, { root: folder })
    // On the server, Next leaves each name of an installed package to Node before any plugin is asked.
    const isAliased = ({ request, dependencyType, contextInfo }: ExternalRequest): boolean => {
      if (!request || !contextInfo?.issuer) return false
      engine.catchUp()
      const answer = engine.resolve(request, contextInfo.issuer, [
        'node',
        dependencyType === 'esm' ? 'import' : 'require',
      ])
      return (
        answer?.kind === 'file' ||
        (answer?.kind === 'package' && answer.request !== request && answer.rule.source !== 'imports')
      )
    }
    if (Array.isArray(config.externals)) {
      config.externals = config.externals.map((external: unknown) =>
        typeof external === 'function' && external.length === 1
          ? async (data: ExternalRequest) => (isAliased(data) ? undefined : external(data))
          : external,
      )
    }
    if (engine.project.settings.options.tsconfig !== false) dropOwnPaths(config)
    config.plugins = [...(config.plugins ?? []), frameworkPlugin(config, { ...options, transpile: false }, folder)]
    return own ? own(config, context) : config
  }
}

/** Next applies the app's `paths` and `baseUrl` to every package, so it would answer a package's miss with a file of the app's. */
function dropOwnPaths({ resolve }: WebpackConfig): void {
  const plugin = (resolve?.plugins as (PathsPlugin | undefined)[] | undefined)?.find(
    candidate => candidate?.jsConfigPlugin,
  )
  if (!resolve || !plugin) return
  const { baseUrl, isImplicit } = plugin.resolvedBaseUrl ?? {}
  resolve.plugins = resolve.plugins!.filter(other => other !== plugin)
  if (!isImplicit) resolve.modules = resolve.modules?.filter(folder => folder !== baseUrl)
}
