import type { Compiler } from '@rspack/core'
import type { Options } from '../core/index.ts'
import { applyToRspack } from '../bundlers/rspack/index.ts'
import { NAME } from '../common/errors.ts'

/** The part of Rsbuild's `RsbuildPlugin` that we use. */
export interface RsbuildPlugin {
  name: string
  setup: (api: Api) => void
}

interface Api {
  getRsbuildConfig: (type: 'original') => RsbuildConfig & { environments?: Record<string, RsbuildConfig | undefined> }
  modifyRspackConfig: (
    modify: (
      config: { plugins: unknown[]; resolve: { extensions?: string[] } },
      utils: { environment: { name: string } },
    ) => void,
  ) => void
}

interface RsbuildConfig {
  resolve?: { extensions?: string[] }
}

export function rsbuildPlugin(options: Options): RsbuildPlugin {
  const setup = (api: Api): void =>
    api.modifyRspackConfig((config, { environment }) => {
      const written = api.getRsbuildConfig('original')
      const isUsersOrder = [written, written.environments?.[environment.name]].some(one => one?.resolve?.extensions)
      const defaultExtensions = isUsersOrder ? undefined : [...(config.resolve.extensions ?? [])]
      config.plugins.push({ apply: (compiler: Compiler) => applyToRspack(compiler, options, defaultExtensions) })
    })
  return { name: NAME, setup }
}
