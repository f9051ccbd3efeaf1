// What webpack and Rspack do alike. Rspack's compiler is passed as webpack's, whose API it mirrors.
import type { Compiler } from 'webpack'
import type { Options } from '../../core/options/options.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { IMPORT } from '../../core/engine.ts'
import { prepareModules } from '../../core/lazy.ts'
import { resolvePrefix } from '../shared/computed.ts'
import { Session } from '../shared/session.ts'
import { teachLoaders } from './styles.ts'
import { addTranspileRule } from './transpile.ts'

const WEBPACK_EXTENSIONS = ['.js', '.json', '.wasm']

/** `outdated` holds the importers whose answers moved since the last good build. */
export function applyShared(compiler: Compiler, options: Options): { session: Session; outdated: Set<string> } {
  const { context, resolve } = compiler.options
  // Plugins are applied before the defaults are, so this list is the user's own.
  const extensions = resolve.extensions?.filter(extension => extension !== '...')
  const session = new Session(options, {
    root: context,
    extensions,
    fallbackExtensions: WEBPACK_EXTENSIONS,
    preserveSymlinks: resolve.symlinks === false,
  })
  const outdated = followBuilds(compiler, session)
  addTranspileRule(compiler, session)
  teachLoaders(compiler, session)
  resolveContexts(compiler, session)
  keepUrlsExternal(compiler, session)
  return { session, outdated }
}

function followBuilds(compiler: Compiler, session: Session): Set<string> {
  const outdated = new Set<string>()
  let hasBuilt = false
  const start = (): void => {
    session.isLive ||= compiler.watchMode || Boolean(compiler.options.cache) || 'rspack' in compiler
    const { modifiedFiles, removedFiles = [] } = compiler
    if (hasBuilt)
      for (const importer of session.update(
        modifiedFiles && compiler.watchMode ? [...modifiedFiles, ...removedFiles] : undefined,
      ))
        outdated.add(importer)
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

/** `require.context('@/icons')` and import(`@/lang/${code}.ts`), which both ask for a folder. */
function resolveContexts(compiler: Compiler, session: Session): void {
  compiler.hooks.contextModuleFactory.tap(NAME, factory =>
    factory.hooks.beforeResolve.tap(NAME, data => {
      if (!data) return data
      const start = data.request.lastIndexOf('!') + 1
      const [, folder, query] = /^([^?]*?)\/?(\?.*)?$/s.exec(data.request.slice(start))!
      if (!folder || folder[0] === '.') return data
      const importer = (data as { issuer?: string }).issuer || session.fileIn(data.context)
      const target = session.unlessBroken(() => {
        const prefix = resolvePrefix(session, `${folder}/`, importer)
        const exact = prefix
          ? undefined
          : session.ask({ specifier: folder, importer, conditions: IMPORT, requestType: 'pattern' })
        return exact?.kind === 'file' ? session.relativeImport(exact.linkPath, importer) : prefix?.replace(/\/$/, '')
      })
      if (target) data.request = data.request.slice(0, start) + target + (query ?? '')
      return data
    }),
  )
}

/** An external costs a call for every import, so it is set up only where the options can name a URL. */
function keepUrlsExternal(compiler: Compiler, session: Session): void {
  const namesUrl = (target: string): boolean => target.includes('//') || target.startsWith('data:')
  if (
    session.unlessBroken(({ importMap, alias }) => !importMap && !alias.rules.some(rule => rule.targets.some(namesUrl)))
  )
    return
  compiler.hooks.afterPlugins.tap(NAME, () =>
    new compiler.webpack.ExternalsPlugin('import', ({ request = '', contextInfo, dependencyType }, done) => {
      let answer
      try {
        answer =
          dependencyType === 'esm' || dependencyType === 'commonjs'
            ? session.ask({
                specifier: request,
                importer: session.importerFor(contextInfo?.issuer),
                conditions: IMPORT,
              })
            : undefined
      } catch {
        // Resolution meets the same fault next, and reports it.
      }
      const isModule = (compiler.options.output as { module?: boolean }).module
      done(undefined, answer?.kind === 'external' ? `${isModule ? 'module' : 'import'} ${answer.url}` : undefined)
    }).apply(compiler),
  )
}
