import type { Plugin } from 'rollup'
import type { Options } from '../../core/index.ts'
import type { Framework } from '../shared/framework.ts'
import type { HostTraits, Resolved, ResolveOptions } from './resolve.ts'
import { NAME } from '../../common/errors.ts'
import { assertSupported } from '../../common/versions.ts'
import { IMPORT, REQUIRE } from '../../core/index.ts'
import { importerFor, isEntryFile } from '../shared/importers.ts'
import { Session } from '../shared/session.ts'
import { styleResolver } from '../shared/style-resolver.ts'
import { isAliasPlugin, precedencePlugin } from './alias-plugin.ts'
import { computedPlugin } from './computed.ts'
import { libraryPlugin } from './library.ts'
import { filtersOfOtherResolvers } from './other-resolvers.ts'
import { vuePlugin } from './patches/vue.ts'
import { PluginSettings } from './plugin-settings.ts'
import { deliver, isOurs, isRequire } from './resolve.ts'
import { stagePlugins } from './stage.ts'
import { rebuildHooks, Rebuilds } from './watch.ts'

export function rollupPlugins(options: Options, framework?: Framework): Plugin[] {
  // Rollup's root is the working directory at the time of the build.
  let root: string | undefined
  let session: Session
  let traits: HostTraits
  let rebuilds: Rebuilds
  const settings = new PluginSettings()

  const main: Plugin = {
    name: NAME,
    ...rebuildHooks(() => rebuilds),
    options(input) {
      assertSupported('Rollup', this.meta.rollupVersion)
      const plugins = ([input.plugins] as unknown[]).flat(Infinity) as Plugin[]
      return plugins.some(isAliasPlugin) ? { ...input, plugins: [...plugins, precedencePlugin(() => traits)] } : null
    },
    // Runs before other plugins, which may resolve an import in their own `buildStart`.
    buildStart: {
      order: 'pre',
      handler(input) {
        if (root !== process.cwd()) {
          root = process.cwd()
          session = new Session(options, { root, framework })
          traits = {
            session,
            readsTsconfig: false,
            forwardSlashes: false,
            resolverFilters: [],
            hasUserOrder: context => settings.hasUserOrder(context),
          }
          rebuilds = new Rebuilds(session)
        }
        traits.resolverFilters = filtersOfOtherResolvers(input.plugins)
        session.preservesSymlinks = input.preserveSymlinks
        return rebuilds.start(this)
      },
    },
    resolveId(specifier, importerId, hookOptions) {
      const resolveOptions = hookOptions as ResolveOptions
      if (isOurs(resolveOptions) || specifier[0] === '\0') return null
      if (!importerId && isEntryFile(session.engine, specifier)) return null
      const importer = importerFor(session.engine, importerId)
      const own = isRequire(resolveOptions) ? REQUIRE : IMPORT
      const resolveUnder = (conditions: readonly string[]): Resolved | Promise<Resolved> => {
        const importRequest = { specifier, importer, conditions }
        return deliver(
          { context: this, importerId, options: resolveOptions },
          traits,
          importRequest,
          session.ask(importRequest),
        )
      }
      const candidates = settings.candidateConditions(session, specifier, importer)
      if (!candidates.length) return resolveUnder(own)
      return settings.activeConditions(this, candidates).then(active => resolveUnder([...own, ...active]))
    },
  }
  const sessionOf = (): Session => session
  return [
    main,
    computedPlugin(sessionOf),
    vuePlugin(() => styleResolver(session)),
    ...stagePlugins(sessionOf),
    libraryPlugin(sessionOf),
  ]
}
