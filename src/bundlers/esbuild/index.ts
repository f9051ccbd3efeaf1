import type { OnLoadResult, OnResolveResult, PluginBuild } from 'esbuild'
import type { Options } from '../../core/options/options.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { prepareModules } from '../../core/lazy.ts'
import { addNew } from '../../core/memo.ts'
import { assertSupported } from '../../core/versions.ts'
import { Session } from '../shared/session.ts'
import { registerScriptLoader } from './load.ts'
import { RelativeImports } from './relative-imports.ts'
import { DISABLED, EsbuildResolver, OwnRequest } from './resolve.ts'

type Result = OnLoadResult & OnResolveResult

const ANY_PATH = /./
/** `@/a`, `react`, `/src/a` */
const NOT_RELATIVE = /^[^.]/

/** Nothing for an empty list, which esbuild would check, encode and send for each file. */
function joined<Item>(first: Item[] = [], second: Item[]): Item[] | undefined {
  return first.length || second.length ? [...first, ...second] : undefined
}

export function setUpEsbuild(build: PluginBuild, options: Options): void {
  assertSupported('esbuild', build.esbuild?.version ?? '0.14')
  const { absWorkingDir, resolveExtensions, preserveSymlinks } = build.initialOptions
  const session = new Session(options, {
    root: absWorkingDir,
    extensions: resolveExtensions,
    fallbackExtensions: resolveExtensions ? [] : ['.css'],
    preserveSymlinks,
  })
  const resolver = new EsbuildResolver(build, session)
  const relativeImports = new RelativeImports(build, session, resolver)
  const { disk } = session.engine
  let declared = { folders: new Set<string>(), configs: new Set<string>() }
  let hasBuilt = false

  /** esbuild takes warnings and paths to watch only as part of a result, so each result carries those that are new. */
  function complete<Kind extends Result>(result: Kind): Kind {
    const unseen = (paths: Map<string, unknown>, seen: Set<string>): string[] =>
      paths.size === seen.size ? [] : addNew(seen, paths.keys()).map(path => disk.native(path))
    const warnings = session.takeWarnings().map(text => ({ text }))
    return {
      ...result,
      warnings: joined(result.warnings, warnings),
      watchDirs: joined(result.watchDirs, unseen(disk.listings, declared.folders)),
      watchFiles: joined(result.watchFiles, unseen(disk.configs, declared.configs)),
    }
  }

  function reported(error: unknown): Result {
    if (error instanceof AliasError || (error instanceof Error && 'code' in error))
      return complete({ errors: [{ text: error.message }] })
    throw error
  }

  build.onStart(() => {
    if (hasBuilt) session.update()
    hasBuilt = true
    declared = { folders: new Set(), configs: new Set() }
    return prepareModules()
  })

  // A script's relative imports are seen when it is loaded, so most builds need no call for them.
  build.onResolve({ filter: session.mayMoveRelativeImports() ? ANY_PATH : NOT_RELATIVE }, async request => {
    if (request.pluginData instanceof OwnRequest) {
      request.pluginData.hasReachedUs = true
      return undefined
    }
    try {
      if (request.kind === 'entry-point' && session.isEntryFile(request.path, request.resolveDir)) return undefined
      const result = await resolver.resolve(request)
      return result && complete(result)
    } catch (error) {
      return reported(error)
    }
  })

  registerScriptLoader(build, session, relativeImports, result => result.then(complete, reported))
  build.onLoad({ filter: ANY_PATH, namespace: DISABLED }, () => ({ contents: '' }))
}
