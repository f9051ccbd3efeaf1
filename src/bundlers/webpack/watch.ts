import type { Compiler } from 'webpack'
import type { Path } from '../../common/paths.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../common/errors.ts'
import { prepareModules } from '../../common/lazy.ts'

/**
 * Updates the session before each build. Returns the set of importers whose answers changed since the last successful
 * build.
 */
export function followBuilds(compiler: Compiler, session: Session): Set<Path> {
  const outdated = new Set<Path>()
  let hasBuilt = false
  const start = (): void => {
    // Rspack keeps resolved imports between two runs even without a cache.
    session.isLive ||= compiler.watchMode || Boolean(compiler.options.cache) || 'rspack' in compiler
    const { modifiedFiles, removedFiles = [] } = compiler
    const changedPaths = modifiedFiles && compiler.watchMode ? [...modifiedFiles, ...removedFiles] : undefined
    if (hasBuilt) for (const importer of session.update(changedPaths)) outdated.add(importer)
    hasBuilt = true
  }
  compiler.hooks.beforeCompile.tapPromise(NAME, prepareModules)
  compiler.hooks.run.tap(NAME, start)
  compiler.hooks.watchRun.tap(NAME, start)
  compiler.hooks.done.tap(NAME, () => outdated.clear())
  compiler.hooks.afterCompile.tap(NAME, compilation => {
    if (compilation.compiler !== compiler) return
    for (const warning of session.takeWarnings())
      compilation.warnings.push(new compiler.webpack.WebpackError(`[${NAME}] ${warning}`))
    if (!compiler.watchMode) return
    const { files, missing } = session.requestLog.dependencies()
    compilation.fileDependencies.addAll(files)
    compilation.missingDependencies.addAll(missing)
  })
  return outdated
}
