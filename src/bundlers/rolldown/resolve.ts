import type { InputOptions, NormalizedInputOptions } from 'rolldown'
import type { Plugin } from 'rollup'
import type { HostTraits, ResolveIdHandler, ResolveOptions } from '../rollup/resolve.ts'
import type { Rebuilds } from '../rollup/watch.ts'
import { NAME } from '../../common/errors.ts'
import { externalsForPaths } from '../rollup/external.ts'
import { ANY_ID, filtersOfOtherResolvers } from '../rollup/other-resolvers.ts'
import { deliver, isOurs, isRequire } from '../rollup/resolve.ts'
import { rebuildHooks } from '../rollup/watch.ts'
import { hostAliasesOf, swapsPaths, unlessHostAlias } from '../shared/host-alias.ts'
import { importerFor, isEntryFile } from '../shared/importers.ts'
import { conditionsFor, prefersOtherField } from '../shared/subpaths.ts'
import { resolveIdFilter } from './filter.ts'

export function resolverPlugin(
  input: InputOptions,
  traits: HostTraits,
  rebuilds: Rebuilds,
  version: string | undefined,
): Plugin {
  const { session } = traits
  const { alias, aliasFields, conditionNames, exportsFields } = input.resolve ?? {}
  const hostAliases = hostAliasesOf(alias)
  let conditions = { import: ['import'], require: ['require'] }

  const handler: ResolveIdHandler = function (specifier, importerId, hookOptions) {
    const options = hookOptions as ResolveOptions
    if (isOurs(options) || specifier[0] === '\0') return null
    if (!importerId && isEntryFile(session.engine, specifier, input.cwd)) return null
    const importRequest = unlessHostAlias(session, hostAliases, {
      specifier,
      importer: importerFor(session.engine, importerId),
      conditions: conditions[isRequire(options) ? 'require' : 'import'],
      requestType: options.kind === 'new-url' ? 'url' : undefined,
    })
    const answer = importRequest && session.ask(importRequest)
    if (!importRequest || prefersOtherField(session.engine, importRequest, answer, { exportsFields })) return null
    return deliver({ context: this, importerId, options }, traits, importRequest, answer)
  }
  return {
    name: `${NAME}:resolve`,
    ...rebuildHooks(() => rebuilds),
    buildStart: {
      order: 'pre',
      handler(normalized) {
        const { platform, plugins } = normalized as unknown as NormalizedInputOptions
        conditions = conditionsFor(platform, conditionNames)
        const maySwap = aliasFields !== undefined || swapsPaths(hostAliases)
        traits.resolverFilters = maySwap ? [ANY_ID] : filtersOfOtherResolvers(plugins as Plugin[])
        traits.externals = externalsForPaths(input.external)
        return rebuilds.start(this)
      },
    },
    resolveId: { filter: resolveIdFilter(session, version), handler } as Plugin['resolveId'],
  }
}
