// What webpack and Rspack do alike. Rspack's compiler is passed as webpack's, whose API it mirrors.
import type { Compiler } from 'webpack'
import type { Options } from '../../core/options/options.ts'
import type { ExtensionSettings } from './requests.ts'
import { Session } from '../shared/session.ts'
import { resolveContexts } from './computed.ts'
import { keepUrlsExternal } from './externals.ts'
import { followBuilds } from './watch.ts'
import { teachLoaders } from './styles.ts'
import { addTranspileRule } from './transpile.ts'

const WEBPACK_EXTENSIONS = ['.js', '.json', '.wasm']

interface Applied {
  session: Session
  /** The importers whose answers moved since the last good build. */
  outdated: Set<string>
  userSettings: ExtensionSettings
}

export function applyShared(compiler: Compiler, options: Options, defaultExtensions?: readonly string[]): Applied {
  const { context, resolve } = compiler.options
  // Plugins are applied before the defaults are, so these settings are the user's own, or a framework's.
  const listed = resolve.extensions?.filter(extension => extension !== '...')
  const isDefault = defaultExtensions !== undefined && resolve.extensions?.join() === defaultExtensions.join()
  const extensions = isDefault ? undefined : listed
  const session = new Session(options, {
    root: context,
    extensions,
    fallbackExtensions: [...(listed ?? []), ...WEBPACK_EXTENSIONS],
    preserveSymlinks: resolve.symlinks === false,
  })
  const outdated = followBuilds(compiler, session)
  addTranspileRule(compiler, session)
  teachLoaders(compiler, session)
  resolveContexts(compiler, session)
  keepUrlsExternal(compiler, session)
  return { session, outdated, userSettings: { extensions, byDependency: resolve.byDependency } }
}
