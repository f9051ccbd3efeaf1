// The setup that webpack and Rspack share. Rspack's compiler has the same API, so it is typed as webpack's.
import type { Compiler } from 'webpack'
import type { Path } from '../../common/paths.ts'
import type { Options } from '../../core/index.ts'
import type { ExtensionSettings } from './requests.ts'
import { Session } from '../shared/session.ts'
import { resolveContexts } from './computed.ts'
import { keepUrlsExternal } from './externals.ts'
import { wrapLoaderResolvers } from './patches/loader-resolvers.ts'
import { addTwinRules } from './styles.ts'
import { addTranspileRule } from './transpile.ts'
import { tsconfigOf } from './tsconfig.ts'
import { followBuilds } from './watch.ts'

const WEBPACK_EXTENSIONS = ['.js', '.json', '.wasm']

interface Applied {
  session: Session
  /** The importers whose answers changed since the last successful build. */
  outdated: Set<Path>
  userSettings: ExtensionSettings
}

export function applyShared(compiler: Compiler, options: Options, defaultExtensions?: readonly string[]): Applied {
  const { context, resolve } = compiler.options
  // Plugins are applied before the defaults are, so these settings come from the user or from a framework.
  const listed = resolve.extensions?.filter(extension => extension !== '...')
  const isDefault = defaultExtensions !== undefined && resolve.extensions?.join() === defaultExtensions.join()
  const extensions = isDefault ? undefined : listed
  const session = new Session(options, {
    root: context,
    extensions,
    fallbackExtensions: [...(listed ?? []), ...WEBPACK_EXTENSIONS],
    preserveSymlinks: resolve.symlinks === false,
    tsconfig: tsconfigOf(compiler),
  })
  const outdated = followBuilds(compiler, session)
  addTranspileRule(compiler, session)
  addTwinRules(compiler, session)
  wrapLoaderResolvers(compiler, session)
  resolveContexts(compiler, session)
  keepUrlsExternal(compiler, session)
  return { session, outdated, userSettings: { extensions, byDependency: resolve.byDependency } }
}
