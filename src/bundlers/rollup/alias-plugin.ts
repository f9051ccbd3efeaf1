// @rollup/plugin-alias keeps its entries to itself, so whether one only repeats the app's rule shows by asking it.
import type { Plugin } from 'rollup'
import type { HostTraits, ResolveOptions } from './resolve.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { withForwardSlashes } from '../../core/paths.ts'
import { targetsOnlyOfApp } from '../shared/host-alias.ts'
import { deliver, isOurs, isRequire, passOn } from './resolve.ts'

export const isAliasPlugin = (plugin: unknown): boolean => (plugin as Plugin | undefined)?.name === 'alias'

/** Runs before that plugin, for the packages that have a key of the app's with a meaning of their own. */
export function precedencePlugin(traitsOf: () => HostTraits): Plugin {
  return {
    name: `${NAME}:precedence`,
    resolveId: {
      order: 'pre',
      async handler(specifier, importerId, hookOptions) {
        const options = hookOptions as ResolveOptions
        if (!importerId || isOurs(options) || specifier[0] === '.' || specifier[0] === '\0') return null
        const traits = traitsOf()
        const { session } = traits
        const importRequest = {
          specifier,
          importer: session.importerFor(importerId),
          conditions: [isRequire(options) ? 'require' : 'import'],
          overridesHostAlias: true,
        }
        const appTargets = targetsOnlyOfApp(session, importRequest)
        if (!appTargets.length) return null
        const id = withForwardSlashes((await passOn(this, specifier, importerId, options))?.id ?? '')
        const repeatsApp = appTargets.some(target => id.startsWith(target))
        return repeatsApp ? deliver(this, traits, importRequest, session.ask(importRequest), options) : null
      },
    },
  }
}
