import type { InputOptions } from 'rolldown'
import type { Plugin } from 'rollup'
import type { TransformHost } from '../rollup/transpile.ts'
import type { Session } from '../shared/session.ts'
import { extname } from '../../core/paths.ts'
import { isBabelPlugin, shareWithBabelPlugin } from '../rollup/babel-plugin.ts'
import { skipsOf, transpilePlugins } from '../rollup/transpile.ts'

export interface Stage {
  plugins: Plugin[]
  /** What stands in the list in place of someone else's plugin. */
  adapt: (plugin: unknown) => unknown
}

export function createStage(session: Session, input: InputOptions): Stage {
  const host: TransformHost = {
    sessionOf: () => session,
    parses: file => ({ types: true, jsx: /x$/.test((input.moduleTypes?.[extname(file)] as string) ?? file) }),
    skips: skipsOf(session),
    hasBabelPlugin: () => ([input.plugins] as unknown[]).flat(Infinity).some(isBabelPlugin),
  }
  return {
    plugins: transpilePlugins(host, 'post'),
    adapt: plugin => (isBabelPlugin(plugin) ? { ...plugin, transform: shareWithBabelPlugin(plugin, host) } : plugin),
  }
}
