// A step in enhanced-resolve, ahead of webpack's cache of results, so that an answer is never an old one.
import type { Resolver } from 'webpack'
import type { FileAnswer, PackageAnswer } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { isObject } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { dirname, relative } from '../../core/paths.ts'
import { dependenciesOf } from '../shared/dependencies.ts'
import { matchesHostAlias } from '../shared/host-alias.ts'
import { aliasKeysOf, REQUEST_TYPES, requestFor } from './requests.ts'

type Request = Parameters<Resolver['doResolve']>[1] & {
  context?: { issuer?: string | null }
  aliased?: boolean
  _ResolverCachePluginCacheMiss?: boolean
}
type Context = Parameters<Resolver['doResolve']>[3]
type Done = (error?: Error | null, result?: Request | null) => void

export function tapResolver(resolver: Resolver, dependencyType: string | undefined, session: Session): void {
  const { options } = resolver
  const conditions = [...options.conditionNames]
  const requestType = REQUEST_TYPES.get(dependencyType)
  const aliasKeys = aliasKeysOf(options.alias)
  const aliasFields = [...options.aliasFields].map(field => [field].flat()[0])
  const finished = new WeakMap<FileAnswer, Partial<Request> | undefined>()
  // A fresh stack, since the same request a second time would count as a cycle.
  const passOn = (hook: string, request: Request, context: Context, done: Done): void =>
    resolver.doResolve(
      resolver.getHook(hook) as Resolver['hooks']['resolve'],
      { ...request, aliased: true } as Request,
      null,
      { ...context, stack: undefined },
      done,
    )

  /** All that the remaining steps would add, when none of them can change the file. */
  function finish(answer: FileAnswer): Partial<Request> | undefined {
    const { disk, project } = session.engine
    if (
      options.plugins.length ||
      !options.symlinks ||
      answer.query ||
      matchesHostAlias(aliasKeys, answer.linkPath) ||
      answer.path !== answer.linkPath
    )
      return undefined
    if ([...options.descriptionFiles].join() !== 'package.json') return undefined
    const path = disk.inner(answer.path)
    const manifest = project.packages.nearest(dirname(path))
    if (aliasFields.some(field => isObject(manifest?.data[field]))) return undefined
    return {
      path: answer.path,
      request: undefined,
      query: '',
      fragment: '',
      module: false,
      directory: false,
      file: false,
      internal: false,
      fullySpecified: false,
      descriptionFilePath: manifest?.file,
      descriptionFileRoot: manifest && disk.native(manifest.folder),
      descriptionFileData: manifest?.data as Request['descriptionFileData'],
      relativePath: manifest && relative(manifest.folder, path),
    }
  }

  /** The user's `resolve.alias` and the importer's `browser` field come first. */
  function isHostsOwn(specifier: string, importer: string): boolean {
    if (aliasKeys.length && matchesHostAlias(aliasKeys, specifier)) return true
    const folder = aliasFields.length ? session.engine.importer(importer).scope.packageFolder : undefined
    const data = folder === undefined ? undefined : session.engine.project.packages.manifest(folder)?.data
    return (
      data !== undefined && aliasFields.some(field => isObject(data[field]) && Object.hasOwn(data[field], specifier))
    )
  }

  function follow(
    request: Request,
    importRequest: ImportRequest,
    answer: FileAnswer | PackageAnswer,
    context: Context,
    done: Done,
  ): void {
    const result = answer.kind === 'file' && memo(finished, answer, () => finish(answer))
    if (result) {
      context.fileDependencies?.add(result.path as string)
      return resolver.doResolve(
        resolver.getHook('resolved') as Resolver['hooks']['resolve'],
        { context: request.context, ...result } as Request,
        null,
        context,
        done,
      )
    }
    const next = requestFor(session, importRequest, answer, request.path as string)
    // As with webpack's own aliases, a package's subpath needs no extension even in a strict ES module.
    passOn(
      next.folder ? 'internal-resolve' : 'resolve',
      { context: request.context, path: next.folder ?? request.path, request: next.request } as Request,
      context,
      (error, found) => {
        if (!found && answer.kind === 'package' && answer.file)
          return follow(request, importRequest, answer.file, context, done)
        done(error ?? (found ? null : session.miss(importRequest)), found)
      },
    )
  }

  const step =
    (isInner: boolean) =>
    (request: Request, context: Context, done: Done): void => {
      const issuer = request.context?.issuer
      // Loaders give no issuer, and are served in their own context.
      if (
        issuer === undefined ||
        request.aliased ||
        (request._ResolverCachePluginCacheMiss && !isInner) ||
        !request.path ||
        !request.request
      )
        return done()
      const specifier = isInner ? request.request + (request.query ?? '') : request.request
      const isBeside = issuer?.startsWith(request.path) && !/[/\\]/.test(issuer.slice(request.path.length + 1))
      const importRequest = {
        specifier,
        importer: isBeside ? issuer! : session.fileIn(request.path),
        conditions,
        requestType,
      }
      let answer
      try {
        answer = session.ask(importRequest)
        if (answer && isHostsOwn(specifier, importRequest.importer)) answer = undefined
      } catch (error) {
        if (error instanceof AliasError) return done(error)
        throw error
      }
      if (isInner && specifier[0] !== '.') {
        // This step runs behind the cache, which has to know when to drop its result.
        const { files, missing } = dependenciesOf(session.engine, importRequest)
        for (const file of files) context.fileDependencies?.add(file)
        for (const file of missing) context.missingDependencies?.add(file)
      }
      if (!answer || answer.kind === 'external') return done()
      if (answer.kind !== 'missing') return follow(request, importRequest, answer, context, done)
      if (answer.final) return done(session.miss(importRequest))
      if (isInner) return done()
      passOn('resolve', request, context, (_, found) => done(found ? null : session.miss(importRequest), found))
    }

  resolver.hooks.resolve.tapAsync({ name: NAME, stage: -200 }, step(false))
  // The target of one of webpack's own aliases may be an alias of ours.
  resolver.getHook('internal-resolve').tapAsync({ name: NAME, stage: -200 }, step(true))
}
