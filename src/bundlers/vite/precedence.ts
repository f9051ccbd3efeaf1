import type { Plugin } from 'vite'
import type { ResolveIdHandler } from '../rollup/resolve.ts'
import type { ViteStates } from './states.ts'
import { NAME } from '../../common/errors.ts'
import { escapeRegExp } from '../../common/text.ts'
import { resolveId } from './resolve.ts'

/** Runs before Vite's `resolve.alias`. It serves packages that declare one of the app's keys with another target. */
export function precedencePlugin(states: ViteStates): Plugin {
  const handler: ResolveIdHandler = function (id, importer, options) {
    return resolveId(this, states.of(this), id, importer, options, true)
  }
  const pluginWith = (filter?: { id: RegExp[] }): Plugin => ({
    name: `${NAME}:precedence`,
    enforce: 'pre',
    resolveId: { order: 'pre', filter, handler } as unknown as Plugin['resolveId'],
  })
  return {
    ...pluginWith(),
    applyToEnvironment(environment) {
      const { hostAliases } = states.ofConfig(environment.getTopLevelConfig())
      const id = hostAliases.map(({ key }) => (typeof key === 'string' ? new RegExp(`^${escapeRegExp(key)}`) : key))
      return id.length > 0 && pluginWith({ id })
    },
  }
}
