// css-loader, sass-loader and less-loader resolve imports themselves, through their loader context.
import type { Compiler, LoaderContext } from 'webpack'
import type { Session } from '../shared/session.ts'
import type { HostRequest } from './requests.ts'
import { IMPORT } from '../../core/engine.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { requestTypeOfStylesheet } from '../../core/request-types.ts'
import { dependenciesOf } from '../shared/dependencies.ts'
import { matchesHostAlias } from '../shared/host-alias.ts'
import { aliasKeysOf, REQUEST_TYPES, requestFor } from './requests.ts'

type Context = LoaderContext<unknown>
type Callback = (error: Error | null, result?: string | false, details?: unknown) => void
type Resolve = (folder: string, request: string, done: Callback) => void
type ResolveOptions = Parameters<Context['getResolve']>[0]

export function teachLoaders(compiler: Compiler, session: Session): void {
  compiler.hooks.compilation.tap(NAME, compilation => {
    const aliasKeys = aliasKeysOf(compiler.options.resolve.alias)
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, loaderContext => {
      const context = loaderContext as Context
      const { getResolve, resolve } = context
      context.resolve = withAliases(session, context, undefined, resolve as Resolve, aliasKeys) as Context['resolve']
      context.getResolve = ((options: ResolveOptions) => {
        const aliased = withAliases(session, context, options, getResolve.call(context, options) as Resolve, aliasKeys)
        return (folder: string, request: string, done?: Callback) =>
          done
            ? aliased(folder, request, done)
            : new Promise<string | false | undefined>((fulfil, reject) =>
                aliased(folder, request, (error, result) => (error ? reject(error) : fulfil(result))),
              )
      }) as Context['getResolve']
    })
  })
}

function withAliases(
  session: Session,
  context: Context,
  options: ResolveOptions,
  byHost: Resolve,
  aliasKeys: string[],
): Resolve {
  // sass-loader has a resolver for its load paths too, which must behave as Sass's own.
  if (options?.modules?.length === 0) return byHost
  return (folder, specifier, done) => {
    const { disk } = session.engine
    const requestType =
      REQUEST_TYPES.get(options?.dependencyType) ?? (requestTypeOfStylesheet(context.resourcePath) && 'url')
    const isBeside = disk.inner(`${context.resourcePath}/..`) === disk.inner(folder)
    const importer = isBeside ? context.resourcePath : session.fileIn(folder, /\.\w+$/.exec(context.resourcePath)?.[0])
    const importRequest = {
      specifier,
      importer,
      conditions: requestType ? ['style', requestType] : IMPORT,
      requestType,
    }
    if (specifier[0] !== '.') {
      const { files, missing } = dependenciesOf(session.engine, importRequest)
      for (const file of files) context.addDependency(file)
      for (const file of missing) context.addMissingDependency(file)
    }
    let answer
    try {
      answer = session.ask(importRequest)
    } catch (error) {
      if (!(error instanceof AliasError)) throw error
      // Some loaders swallow a resolver's error and try another spelling.
      context.emitError(error)
      return done(error)
    }
    if (!answer || answer.kind === 'external' || matchesHostAlias(aliasKeys, specifier))
      return byHost(folder, specifier, done)
    const next: HostRequest =
      answer.kind === 'missing' ? { request: specifier } : requestFor(session, importRequest, answer, folder)
    byHost(next.folder ?? folder, next.request, (error, result, details) =>
      done(error && session.miss(importRequest), result, details),
    )
  }
}
