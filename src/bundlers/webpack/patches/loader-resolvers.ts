// For the relative twin. css-loader, sass-loader and less-loader resolve imports themselves, through their loader context.
// Those requests name no importer, and Rspack has no hook into their resolvers, so the context's `resolve` and `getResolve` are wrapped
// (`_createLoaderContext` in NormalModule.js of webpack 5.114, `runLoaders` in loader-runner of Rspack 2.3).
import type { Compiler, LoaderContext } from 'webpack'
import type { ImportRequest } from '../../../host/import-request.ts'
import type { HostAlias } from '../../shared/host-alias.ts'
import type { Session } from '../../shared/session.ts'
import type { Resolve } from '../wrapped-resolver.ts'
import { hostChanged, NAME } from '../../../common/errors.ts'
import { dirname, extname, toPath } from '../../../common/paths.ts'
import { IMPORT, requestTypeOfStylesheet, styleConditions } from '../../../core/index.ts'
import { hostAliasesOf } from '../../shared/host-alias.ts'
import { fileIn } from '../../shared/importers.ts'
import { mayBeOwnFragment } from '../../shared/sass-fragments.ts'
import { REQUEST_TYPES } from '../requests.ts'
import { addDependenciesOf } from '../styles.ts'
import { resolveWithAliases, withPromise } from '../wrapped-resolver.ts'

type Context = LoaderContext<unknown>
type ResolveOptions = Parameters<Context['getResolve']>[0]

export function wrapLoaderResolvers(compiler: Compiler, session: Session): void {
  compiler.hooks.compilation.tap(NAME, compilation => {
    const hostAliases = hostAliasesOf(compiler.options.resolve.alias)
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, context =>
      wrapResolvers(session, hostAliases, context as Context, 'rspack' in compiler),
    )
  })
}

/**
 * Wraps the resolvers of one loader context. In webpack only those for stylesheets need it: our resolver step serves
 * the rest.
 */
function wrapResolvers(session: Session, hostAliases: HostAlias[], context: Context, isRspack: boolean): void {
  const { getResolve, resolve } = context
  if (typeof getResolve !== 'function') {
    throw hostChanged('the bundler', "a loader's context has no getResolve")
  }
  if (isRspack)
    context.resolve = withAliases(session, hostAliases, context, undefined, resolve as Resolve) as Context['resolve']
  context.getResolve = ((options: ResolveOptions) => {
    const byHost = getResolve.call(context, options) as Resolve
    if (!isRspack && !REQUEST_TYPES.has(options?.dependencyType)) return byHost
    // sass-loader has a resolver for its load paths too, which must behave as Sass's own.
    if (options?.modules?.length === 0) return byHost
    return withPromise(withAliases(session, hostAliases, context, options, byHost))
  }) as Context['getResolve']
}

function withAliases(
  session: Session,
  hostAliases: HostAlias[],
  context: Context,
  options: ResolveOptions,
  byHost: Resolve,
): Resolve {
  return (folder, specifier, done) => {
    const asked = loaderRequestOf(context, options, folder, specifier)
    if (asked.requestType === 'sass' && mayBeOwnFragment(session.engine, specifier))
      return done(new Error(`Sass must ask for ${specifier} by the name that was written.`))
    if (specifier[0] !== '.') addDependenciesOf(session, asked, context)
    const resolver = {
      resolve: byHost,
      extensions: options?.extensions,
      onBrokenConfig: (error: Error) => context.emitError(error),
    }
    resolveWithAliases(session, hostAliases, asked, folder, resolver, done)
  }
}

/**
 * The import request behind a loader's call. A loader names only the folder, so a nested file gets a stand-in with the
 * module's extension.
 */
function loaderRequestOf(
  { resourcePath }: Context,
  options: ResolveOptions,
  folder: string,
  specifier: string,
): ImportRequest {
  const resource = toPath(resourcePath)
  const isOwnFolder = dirname(resource) === toPath(folder)
  const importer = isOwnFolder ? resource : fileIn(toPath(folder), extname(resource) || undefined)
  const inStylesheet = requestTypeOfStylesheet(resource) ? 'url' : undefined
  const requestType = REQUEST_TYPES.get(options?.dependencyType) ?? inStylesheet
  return { specifier, importer, requestType, conditions: requestType ? styleConditions(requestType) : IMPORT }
}
