// css-loader, sass-loader and less-loader resolve imports themselves, through their loader context.
// Those requests name no importer, and Rspack has no hook into their resolvers, so the context's `resolve` and `getResolve` are wrapped
// (`_createLoaderContext` in NormalModule.js of webpack 5.114, `runLoaders` in loader-runner of Rspack 2.3).
import type { Compiler, LoaderContext } from 'webpack'
import type { Answer } from '../../core/types.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import type { Resolve } from './offers.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { IMPORT } from '../../core/engine.ts'
import { dirname, extname } from '../../core/paths.ts'
import { requestTypeOfStylesheet, styleConditions } from '../../core/request-types.ts'
import { hostAliasesOf, unlessHostAlias } from '../shared/host-alias.ts'
import { resolveOffers, withPromise } from './offers.ts'
import { addDependenciesOf, addTwinRules } from './twin-rules.ts'
import { REQUEST_TYPES } from './requests.ts'

type Context = LoaderContext<unknown>
type ResolveOptions = Parameters<Context['getResolve']>[0]

export function teachLoaders(compiler: Compiler, session: Session): void {
  addTwinRules(compiler, session)
  compiler.hooks.compilation.tap(NAME, compilation => {
    const hostAliases = hostAliasesOf(compiler.options.resolve.alias)
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, context =>
      wrapResolvers(session, hostAliases, context as Context, 'rspack' in compiler),
    )
  })
}

/** In webpack, our step in the resolver already serves what is not for a stylesheet. */
function wrapResolvers(session: Session, hostAliases: HostAlias[], context: Context, isRspack: boolean): void {
  const { getResolve, resolve } = context
  if (typeof getResolve !== 'function') {
    throw new AliasError(`${NAME} cannot give aliases to loaders: their context has no getResolve in this version.`)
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
    const asked = importRequestOf(session, context, options, folder, specifier)
    if (specifier[0] !== '.') addDependenciesOf(session, asked, context)
    const importRequest = unlessHostAlias(session, hostAliases, asked)
    let answer: Answer | undefined
    try {
      answer = importRequest && session.ask(importRequest)
    } catch (error) {
      if (!(error instanceof AliasError)) throw error
      // Some loaders swallow a resolver's error and try another spelling.
      context.emitError(error)
      return done(error)
    }
    if (!importRequest || !answer || answer.kind === 'external') return byHost(folder, specifier, done)
    resolveOffers(session, importRequest, answer, folder, { resolve: byHost, extensions: options?.extensions }, done)
  }
}

/** A loader names only the folder. For a nested file, one of the module's kind stands in. */
function importRequestOf(
  session: Session,
  { resourcePath }: Context,
  options: ResolveOptions,
  folder: string,
  specifier: string,
): ImportRequest {
  const { disk } = session.engine
  const resource = disk.inner(resourcePath)
  const isOwnFolder = dirname(resource) === disk.inner(folder)
  const importer = isOwnFolder ? resourcePath : session.fileIn(folder, extname(resource) || undefined)
  const inStylesheet = requestTypeOfStylesheet(resource) ? 'url' : undefined
  const requestType = REQUEST_TYPES.get(options?.dependencyType) ?? inStylesheet
  return { specifier, importer, requestType, conditions: requestType ? styleConditions(requestType) : IMPORT }
}
