import type { Plugin } from 'vite'
import type { TransformHost } from '../rollup/transpile.ts'
import type { ViteStates } from './states.ts'
import { isBabelPlugin, shareWithBabelPlugin } from '../rollup/babel-plugin.ts'
import { skipsOf, transpilePlugins } from '../rollup/transpile.ts'

/** These also serve the builds of workers. */
export function stagePlugins(states: ViteStates): Plugin[] {
  const sharedPlugins = new WeakSet<object>()
  const host: TransformHost = {
    sessionOf: context => states.of(context).session,
    parses: file => ({ types: true, jsx: file.endsWith('x') }),
    skips: [],
    hasBabelPlugin: () => states.ofConfig(undefined).config.plugins.some(isBabelPlugin),
  }
  let isFirst = true
  const configResolved: Plugin['configResolved'] = config => {
    if (config.isWorker) return
    const skips = skipsOf(states.ofConfig(config).session)
    if (isFirst) host.skips.push(...skips)
    else if (skips.join() !== host.skips.join()) host.skips.length = 0
    isFirst = false
    for (const plugin of config.plugins as unknown[]) {
      if (isBabelPlugin(plugin) && !sharedPlugins.has(plugin) && sharedPlugins.add(plugin))
        plugin.transform = shareWithBabelPlugin(plugin, host)
    }
  }
  const [early, late] = transpilePlugins(host, null) as unknown as Plugin[]
  return [{ ...early, enforce: 'pre', configResolved }, late]
}
