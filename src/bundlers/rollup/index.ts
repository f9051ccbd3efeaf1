import type { Plugin } from 'rollup'
import type { Options } from '../../core/options/options.ts'
import type { HostTraits, Resolved, ResolveOptions } from './resolve.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { Session } from '../shared/session.ts'
import { computedPlugin } from './computed.ts'
import { RollupConditions } from './conditions.ts'
import { deliver, isOurs, isRequire } from './resolve.ts'
import { filtersOfOtherResolvers } from './other-resolvers.ts'
import { stagePlugins } from './stage.ts'
import { rebuildHooks, Rebuilds } from './watch.ts'

export function rollupPlugins(options: Options): Plugin[] {
  // Rollup's root is the working directory at the time of the build.
  let root: string | undefined
  let session: Session
  let traits: HostTraits
  let rebuilds: Rebuilds
  const conditions = new RollupConditions()

  const main: Plugin = {
    name: NAME,
    ...rebuildHooks(() => rebuilds),
    // Ahead of other plugins, which may resolve something as they start.
    buildStart: {
      order: 'pre',
      handler(input) {
        if (root !== process.cwd()) {
          session = new Session(options, { root: (root = process.cwd()) })
          traits = { session, readsTsconfig: false, forwardSlashes: false, resolverFilters: [] }
          rebuilds = new Rebuilds(session)
        }
        traits.resolverFilters = filtersOfOtherResolvers(input.plugins)
        session.preservesSymlinks = input.preserveSymlinks
        return rebuilds.start(this)
      },
    },
    resolveId(specifier, importerId, hookOptions) {
      const resolveOptions = hookOptions as ResolveOptions
      if (isOurs(resolveOptions) || specifier[0] === '\0' || (!importerId && session.isEntryFile(specifier)))
        return null
      const importer = session.importerFor(importerId)
      const finish = (names: string[]): Resolved | Promise<Resolved> => {
        const importRequest = {
          specifier,
          importer,
          conditions: [isRequire(resolveOptions) ? 'require' : 'import', ...names],
        }
        return deliver(this, traits, importRequest, session.ask(importRequest), resolveOptions)
      }
      const candidates = conditions.candidates(session, specifier, importer)
      return candidates.length ? conditions.active(this, candidates).then(finish) : finish([])
    },
  }
  return [main, computedPlugin(() => session), ...stagePlugins(() => session)]
}
