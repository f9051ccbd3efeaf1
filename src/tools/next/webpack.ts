import type { Options } from '../../core/options.ts'
import { lazy } from '../../core/lazy.ts'
import { sharedEngine } from '../live-engine.ts'

interface ExternalRequest {
  request?: string
  dependencyType?: string
  contextInfo?: { issuer?: string }
}

interface WebpackConfig {
  plugins?: unknown[]
  externals?: unknown
  resolve?: { plugins?: unknown[] }
}

export type WebpackHook = (config: WebpackConfig, context: unknown) => WebpackConfig

/** Not loaded for Turbopack, or for `next start`. */
const webpackPlugin = lazy<(options: Options) => unknown>('unplugin-aliases/webpack')

export function webpackHook(own: WebpackHook | null | undefined, options: Options, folder: string): WebpackHook {
  return (config, context) => {
    const engine = sharedEngine(options, { root: folder })
    // On the server, Next leaves each name of an installed package to Node before any plugin is asked.
    const isAliased = ({ request, dependencyType, contextInfo }: ExternalRequest): boolean => {
      if (!request || !contextInfo?.issuer) return false
      engine.catchUp()
      const answer = engine.resolve(request, contextInfo.issuer, ['node', dependencyType === 'esm' ? 'import' : 'require'])
      return answer?.kind === 'file' || (answer?.kind === 'package' && answer.request !== request && answer.rule.source !== 'imports')
    }
    if (Array.isArray(config.externals)) {
      config.externals = config.externals.map((external: unknown) => typeof external === 'function' && external.length === 1
        ? async (data: ExternalRequest) => isAliased(data) ? undefined : external(data)
        : external)
    }
    config.plugins = [...config.plugins ?? [], webpackPlugin()({ ...options, root: engine.root, transpile: false })]
    return own ? own(config, context) : config
  }
}
