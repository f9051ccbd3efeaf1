// A step in enhanced-resolve, ahead of webpack's cache of results, so that an answer is never an old one.
import type { Resolver } from 'webpack'
import type { Project } from '../../core/project.ts'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Offer } from '../shared/offers.ts'
import type { Session } from '../shared/session.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { isObject } from '../../core/disk/json.ts'
import { memo } from '../../core/memo.ts'
import { extname, relative } from '../../core/paths.ts'
import { dependenciesOf } from '../shared/dependencies.ts'
import { hostAliasesOf, matchesHostAlias, unlessHostAlias } from '../shared/host-alias.ts'
import { isOutranked, offersFor } from '../shared/offers.ts'
import { REQUEST_TYPES, requestOf } from './requests.ts'

type Request = Parameters<Resolver['doResolve']>[1] & { context?: { issuer?: string | null }; aliased?: boolean }
type Context = Parameters<Resolver['doResolve']>[3]
type Done = (error?: Error | null, result?: Request | null) => void

export interface ResolverSetup {
  dependencyType: string | undefined
  /** Those that the user listed for this resolver: at the top, for its kind of dependency, or in a rule. */
  userExtensions: string[]
  /** Some other plugin taps resolvers as they are made. */
  hasOtherTaps: boolean
}

/**
 * webpack's cache runs the whole `resolve` hook a second time, with this mark (5.114, lib/cache/ResolverCachePlugin.js).
 * Without it we would only be asked twice.
 */
const isSecondPass = (request: Request): boolean => '_ResolverCachePluginCacheMiss' in request

export function tapResolver(resolver: Resolver, session: Session, setup: ResolverSetup): void {
  const step = new AliasStep(resolver, session, setup)
  const tap = { name: NAME, stage: -200 }
  resolver.hooks.resolve.tapAsync(tap, (request, context, done) =>
    isSecondPass(request) ? done() : step.run(request, context, done, false),
  )
  // The target of one of webpack's own aliases may be an alias of ours.
  resolver.getHook('internal-resolve').tapAsync(tap, (request, context, done) => step.run(request, context, done, true))
}

class AliasStep {
  private readonly conditions: string[]
  private readonly hostAliases: HostAlias[]
  /** `browser`, as a rule. */
  private readonly aliasFields: string[]
  /** By target and file, since the configs of many packages lead to one. */
  private readonly finished = new WeakMap<Project, Map<string, Partial<Request> | undefined>>()

  constructor(
    private readonly resolver: Resolver,
    private readonly session: Session,
    private readonly setup: ResolverSetup,
  ) {
    const { options } = resolver
    this.conditions = [...options.conditionNames]
    this.hostAliases = hostAliasesOf(options.alias)
    this.aliasFields = [...options.aliasFields].map(field => [field].flat()[0])
  }

  /** `isInner` says that the request is the target of one of the host's aliases. */
  run(request: Request, context: Context, done: Done, isInner: boolean): void {
    const { session } = this
    const issuer = request.context?.issuer
    const requestType = REQUEST_TYPES.get(this.setup.dependencyType)
    // Style loaders name no issuer, and are served in their own context.
    if ((issuer === undefined && requestType) || request.aliased || !request.path || !request.request) return done()
    const specifier = isInner ? request.request + (request.query ?? '') : request.request
    const importer = session.importerIn(request.path, issuer)
    const importRequest = unlessHostAlias(session, this.hostAliases, {
      specifier,
      importer,
      conditions: this.conditions,
      requestType,
    })
    if (!importRequest) return done()

    let answer: Answer | undefined
    try {
      answer = session.ask(importRequest)
      if (answer && this.isMappedByImporter(importRequest)) answer = undefined
    } catch (error) {
      if (error instanceof AliasError) return done(error)
      throw error
    }
    // Behind webpack's cache, and for a plugin or loader, the asker has to know when to drop its result.
    if ((isInner || issuer === undefined) && specifier[0] !== '.') this.declareDependencies(importRequest, context)
    if (!answer || answer.kind === 'external') return done()
    const settled = answer.kind === 'file' ? this.settledResult(answer) : undefined
    if (settled) return this.finish(request, settled, context, done)

    const offers = offersFor(session, importRequest, answer, session.fileIn(request.path))
    // After an inner miss the host goes on by itself, to the name and then to its alias's next target.
    const goesOn = isInner && answer.kind === 'missing' && !answer.final
    const onMiss = (error: Error | null | undefined): void =>
      goesOn ? done() : done((answer.kind !== 'missing' && error) || session.miss(importRequest))
    this.offer(request, goesOn ? offers.filter(offer => offer.kind !== 'name') : offers, context, done, onMiss)
  }

  private offer(
    request: Request,
    [offer, ...rest]: Offer[],
    context: Context,
    done: Done,
    onMiss: (error?: Error | null) => void,
  ): void {
    if (!offer) return onMiss()
    const { resolver, session } = this
    // As with webpack's own aliases, a target or a package's subpath needs no extension even in a strict ES module.
    const isLenient = offer.kind === 'package' || (offer.kind === 'target' && resolver.options.fullySpecified)
    const hook = resolver.getHook(isLenient ? 'internal-resolve' : 'resolve') as Resolver['hooks']['resolve']
    const next = {
      context: request.context,
      path: offer.folder ?? request.path,
      request: requestOf(offer),
      aliased: true,
    } as Request
    // A fresh stack, since the same request a second time would count as a cycle.
    resolver.doResolve(
      hook,
      next,
      null,
      { ...context, stack: undefined },
      (error?: Error | null, found?: Request | null) => {
        const path = found?.path
        if (offer.kind === 'file' && path && isSibling(path, offer.answer!))
          return this.finish(request, this.describe(offer.answer!), context, done)
        if (found && !(path && isOutranked(session, offer, path, this.setup.userExtensions))) return done(null, found)
        if (rest.length) return this.offer(request, rest, context, done, onMiss)
        // `extensionAlias` may refuse the very file that we name.
        if (offer.kind === 'file' && resolver.options.extensionAlias.length)
          return this.finish(request, this.describe(offer.answer!), context, done)
        onMiss(error)
      },
    )
  }

  /** Nothing where a setting or a plugin could make the relative import reach another file. */
  private settledResult(answer: FileAnswer): Partial<Request> | undefined {
    if (answer.isOpen || answer.query) return undefined
    const results = memo(this.finished, this.session.engine.project, () => new Map())
    return memo(results, answer.target + answer.path, () =>
      this.couldBeSwapped(answer) ? undefined : this.describe(answer),
    )
  }

  private couldBeSwapped(answer: FileAnswer): boolean {
    const { options } = this.resolver
    const { disk, project } = this.session.engine
    if (
      this.setup.hasOtherTaps ||
      options.plugins.length ||
      options.restrictions.size ||
      [...options.descriptionFiles].join() !== 'package.json'
    )
      return true
    if (!options.symlinks || answer.path !== answer.linkPath) return true
    const keys = this.hostAliases.map(alias => alias.key)
    const isRelativeKey = (key: string | RegExp): boolean => String(key)[0] === '.'
    if (
      keys.some(isRelativeKey) ||
      matchesHostAlias(keys, answer.path) ||
      matchesHostAlias(keys, disk.native(answer.target))
    )
      return true
    const manifest = project.packages.ofFile(answer.path)
    return this.aliasFields.some(field => isObject(manifest?.data[field]))
  }

  /** All that the resolver's remaining steps would add. */
  private describe(answer: FileAnswer): Partial<Request> {
    const { disk, project } = this.session.engine
    const file = this.resolver.options.symlinks ? answer.path : answer.linkPath
    const path = disk.inner(file)
    const manifest = project.packages.ofFile(file)
    const { query, fragment } = this.resolver.parse(`_${answer.query}`)
    return {
      path: file,
      request: undefined,
      query,
      fragment,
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

  private finish(request: Request, result: Partial<Request>, context: Context, done: Done): void {
    context.fileDependencies?.add(result.path as string)
    const resolved = this.resolver.getHook('resolved') as Resolver['hooks']['resolve']
    this.resolver.doResolve(resolved, { context: request.context, ...result } as Request, null, context, done)
  }

  /** The `browser` field of the importer's package comes first. */
  private isMappedByImporter({ specifier, importer }: ImportRequest): boolean {
    if (!this.aliasFields.length) return false
    const { engine } = this.session
    const folder = engine.importer(importer).scope.packageFolder
    const data = folder === undefined ? undefined : engine.project.packages.manifest(folder)?.data
    return (
      data !== undefined &&
      this.aliasFields.some(field => isObject(data[field]) && Object.hasOwn(data[field], specifier))
    )
  }

  private declareDependencies(importRequest: ImportRequest, context: Context): void {
    const { files, missing } = dependenciesOf(this.session.engine, importRequest)
    for (const file of files) context.fileDependencies?.add(file)
    for (const file of missing) context.missingDependencies?.add(file)
  }
}

/** Whether `extensionAlias` has swapped a file that the editor chose for one that differs only in its extension. */
function isSibling(path: string, answer: FileAnswer): boolean {
  const stemOf = (file: string): string => file.slice(0, file.length - extname(file).length)
  return answer.isPinned && path !== answer.path && stemOf(path) === stemOf(answer.path)
}
