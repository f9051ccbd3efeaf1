// @rollup/plugin-alias does not expose its entries. To learn whether one only repeats the app's rule, we ask the
// plugin.
import type { Plugin } from 'rollup'
import type { HostTraits, ResolveOptions } from './resolve.ts'
import { NAME } from '../../common/errors.ts'
import { withForwardSlashes } from '../../common/paths.ts'
import { targetsOnlyOfApp } from '../shared/host-alias.ts'
import { importerFor } from '../shared/importers.ts'
import { deliver, isOurs, isRequire, passOn } from './resolve.ts'

export const isAliasPlugin = (plugin: unknown): boolean => (plugin as Plugin | undefined)?.name === 'alias'

/** Runs before @rollup/plugin-alias. It serves packages that declare one of the app's keys with another target. */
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
          importer: importerFor(session.engine, importerId),
          conditions: [isRequire(options) ? 'require' : 'import'],
          overridesHostAlias: true,
        }
        const appTargets = targetsOnlyOfApp(session, importRequest)
        if (!appTargets.length) return null
        const id = withForwardSlashes((await passOn(this, specifier, importerId, options))?.id ?? '')
        const repeatsApp = appTargets.some(target => id.startsWith(target))
        return repeatsApp
          ? deliver({ context: this, importerId, options }, traits, importRequest, session.ask(importRequest))
          : null
      },
    },
  }
}
