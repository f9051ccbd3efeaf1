// Our step as a plugin for plain enhanced-resolve, which madge and dependency-cruiser use.
import type { Resolver } from 'webpack'
import type { Options } from '../../core/index.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { warnOnce } from '../../common/report.ts'
import { Session } from '../shared/session.ts'
import { tapResolver } from './resolve.ts'

/** A plugin for enhanced-resolve. The signature avoids that package's types, since it is optional. */
export interface ResolvePlugin {
  apply: (resolver: object) => void
}

export function resolvePlugin(options: Options): ResolvePlugin {
  // Some tools create a resolver for each import, so resolvers with equal settings share a session.
  const sessions = new Map<string, Session>()
  return {
    apply(given) {
      const resolver = given as Resolver
      const extensions = [...resolver.options.extensions]
      const host = { extensions, preserveSymlinks: !resolver.options.symlinks }
      const session = memo(sessions, JSON.stringify(host), () => new Session(options, host))
      // Nothing tells us which other plugins there are, so the resolver completes every target.
      tapResolver(resolver, session, { dependencyType: undefined, userExtensions: extensions, hasOtherTaps: true })
      resolver.hooks.result.tap(NAME, () => session.takeWarnings().forEach(warning => warnOnce(warning)))
    },
  }
}
