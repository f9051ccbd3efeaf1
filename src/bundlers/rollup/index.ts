import type { ExternalOption, Plugin } from 'rollup'
import type { Options } from '../../core/index.ts'
import type { Framework } from '../shared/framework.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { HostTraits, Resolved, ResolveOptions } from './resolve.ts'
import { NAME } from '../../common/errors.ts'
import { toNative } from '../../common/paths.ts'
import { assertSupported } from '../../common/versions.ts'
import { IMPORT, REQUIRE } from '../../core/index.ts'
import { unlessHostAlias } from '../shared/host-alias.ts'
import { importerFor, isEntryFile } from '../shared/importers.ts'
import { Session } from '../shared/session.ts'
import { styleResolver } from '../shared/style-resolver.ts'
import { isAliasPlugin, precedencePlugin } from './alias-plugin.ts'
import { computedPlugin } from './computed.ts'
import { externalsForPaths } from './external.ts'
import { libraryPlugin } from './library.ts'
import { filtersOfOtherResolvers } from './other-resolvers.ts'
import { vuePlugin } from './patches/vue.ts'
import { nestable } from './plugin-list.ts'
import { PluginSettings } from './plugin-settings.ts'
import { deliver, isOurs, isRequire, passOn } from './resolve.ts'
import { stagePlugins } from './stage.ts'
import { rebuildHooks, Rebuilds } from './watch.ts'

/** `aliasesOfFramework` are those that a framework applies in a later plugin. They come before ours. */
export function rollupPlugins(
  options: Options,
  framework?: Framework,
  aliasesOfFramework?: () => HostAlias[],
): Plugin[] {
  // Rollup's root is the working directory at the time of the build.
  let root: string | undefined
  let session: Session
  let traits: HostTraits
  let rebuilds: Rebuilds
  let hostAliases: HostAlias[] = []
  let external: ExternalOption | undefined
  const settings = new PluginSettings()

  const main: Plugin = {
    name: NAME,
    ...rebuildHooks(() => rebuilds),
    options(input) {
      assertSupported('Rollup', this.meta.rollupVersion)
      external = input.external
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
            externals: [],
            hasUserOrder: context => settings.hasUserOrder(context, session.engine),
          }
          rebuilds = new Rebuilds(session)
        }
        traits.resolverFilters = filtersOfOtherResolvers(input.plugins)
        hostAliases = aliasesOfFramework?.() ?? []
        traits.externals = externalsForPaths(external)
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
        const importRequest = unlessHostAlias(session, hostAliases, { specifier, importer, conditions })
        if (!importRequest) return null
        return deliver(
          { context: this, importerId, options: resolveOptions },
          traits,
          importRequest,
          session.ask(importRequest),
        )
      }
      const candidates = settings.candidateConditions(session, specifier, importer)
      if (!candidates.length) return resolveUnder(own)
      return settings.activeConditions(this, session.engine, candidates).then(async active => {
        if (active) return resolveUnder([...own, ...active])
        // The conditions are unknown, so the plugin that has them chooses.
        const found = await passOn(this, specifier, toNative(importer), resolveOptions)
        return found && !found.external ? found : resolveUnder(own)
      })
    },
  }
  const sessionOf = (): Session => session
  return nestable([
    main,
    computedPlugin(sessionOf),
    vuePlugin(() => styleResolver(session)),
    ...stagePlugins(sessionOf),
    libraryPlugin(sessionOf),
  ])
}
