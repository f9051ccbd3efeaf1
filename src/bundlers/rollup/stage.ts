import type { Plugin } from 'rollup'
import type { Session } from '../shared/session.ts'
import type { TransformHost } from './transpile.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { isBabelPlugin, shareWithBabelPlugin } from './babel-plugin.ts'
import { skipsOf, transpilePlugins } from './transpile.ts'

/** `sessionOf` answers from `buildStart` on. */
export function stagePlugins(sessionOf: () => Session): Plugin[] {
  let parsesJsx = false
  let hasBabelPlugin = false
  const host: TransformHost = {
    sessionOf,
    parses: () => ({ types: false, jsx: parsesJsx }),
    skips: [],
    hasBabelPlugin: () => hasBabelPlugin,
  }
  const setup: Plugin = {
    name: `${NAME}:stage`,
    options(input) {
      const plugins = ([input.plugins] as unknown[]).flat(Infinity)
      hasBabelPlugin = plugins.some(isBabelPlugin)
      return hasBabelPlugin
        ? {
            ...input,
            plugins: plugins.map(plugin =>
              isBabelPlugin(plugin) ? { ...plugin, transform: shareWithBabelPlugin(plugin, host) } : plugin,
            ) as Plugin[],
          }
        : null
    },
    buildStart(input) {
      parsesJsx = Boolean(input.jsx)
      // Rollup reads a filter at its first use in each build.
      host.skips.splice(0, Infinity, ...skipsOf(sessionOf()))
    },
  }
  return [setup, ...transpilePlugins(host, 'post')]
}
