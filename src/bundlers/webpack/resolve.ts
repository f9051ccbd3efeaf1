// Our step in enhanced-resolve. It runs before webpack's cache of results, so an answer is never out of date.
import type { Resolver } from 'webpack'
import type { Path } from '../../common/paths.ts'
import type { Answer, FileAnswer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Negotiable, Offer } from '../../host/offers.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { Session } from '../shared/session.ts'
import { AliasError, NAME } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { dirname, relative, toNative, toPath } from '../../common/paths.ts'
import { manifestOf } from '../../core/index.ts'
import { dependenciesOf } from '../../host/dependencies.ts'
import { isSwappedForSibling, negotiate, runWithCallback } from '../../host/negotiate.ts'
import { spelledFor } from '../../host/spelling.ts'
import { hostAliasesOf, isFileOfApp, matchesHostAlias, unlessHostAlias } from '../shared/host-alias.ts'
import { importerIn } from '../shared/importers.ts'
import { prefersOtherField } from '../shared/subpaths.ts'
import { isSecondPass } from './patches/resolver-cache.ts'
import { REQUEST_TYPES, requestOf } from './requests.ts'

type Request = Parameters<Resolver['doResolve']>[1] & { context?: { issuer?: string | null }; aliased?: boolean }
type Context = Parameters<Resolver['doResolve']>[3]
type Done = (error?: Error | null, result?: Request | null) => void
/** Spells a path as webpack would for one importer. */
type Spell = (path: Path) => Path

/** One call of our step. */
interface Call {
  request: Request
  context: Context
  done: Done
}

export interface ResolverSetup {
  dependencyType: string | undefined
  /** The extensions that the user listed for this resolver: at the top, for its kind of dependency, or in a rule. */
  userExtensions: string[]
  /** Whether another plugin taps resolvers as they are created. */
  hasOtherTaps: boolean
}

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
  /** The fields of package.json that map files. Usually only `browser`. */
  private readonly aliasFields: string[]
  /** Finished results, by file and then by target. The configs of many packages may lead to one file. */
  private readonly finished = new WeakMap<object, Map<Path, Map<Path, Partial<Request> | undefined>>>()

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

  /** Handles one request. `isInner` says that it is the target of one of the host's aliases. */
  run(request: Request, context: Context, done: Done, isInner: boolean): void {
    const { session } = this
    const issuer = request.context?.issuer
    const requestType = REQUEST_TYPES.get(this.setup.dependencyType)
    // Style loaders name no issuer. They are served through their loader context instead.
    if ((issuer === undefined && requestType) || request.aliased || !request.path || !request.request) return done()
    const specifier = isInner ? request.request + (request.query ?? '') : request.request
    const importer = importerIn(session.engine, request.path, issuer)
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
      if (prefersOtherField(session.engine, importRequest, answer, this.resolver.options)) answer = undefined
    } catch (error) {
      if (error instanceof AliasError) return done(error)
      throw error
    }
    // webpack's cache, a plugin or a loader may keep this result, so it must know which files the result depends on.
    if ((isInner || issuer === undefined) && specifier[0] !== '.') this.declareDependencies(importRequest, context)
    if (!answer || answer.kind === 'external') return done()
    const settled = answer.kind === 'file' ? this.settledResult(answer, this.spellerFor(request, importer)) : undefined
    if (settled) return this.finish(request, settled, context, done)

    // After an inner miss, the host tries the name itself, and then the next target of its alias.
    const goesOn = isInner && answer.kind === 'missing' && !answer.final
    this.negotiate({ request, context, done }, importRequest, answer, goesOn)
  }

  private negotiate(call: Call, importRequest: ImportRequest, answer: Negotiable, goesOn: boolean): void {
    const { request, context, done } = call
    const { resolver, session } = this
    // `extensionAlias` may refuse the very file that we name, or swap it for its sibling.
    let isOverruled = resolver.options.extensionAlias.length > 0
    runWithCallback(
      negotiate<Request>({ engine: session.engine, userExtensions: this.setup.userExtensions }, importRequest, answer),
      (offer, reply) => {
        if (goesOn && offer.kind === 'name') return reply({})
        this.ask(call, importRequest, offer, (error, found) => {
          const file = found?.path ? toPath(found.path) : undefined
          const isSwapped = isSwappedForSibling(offer, file)
          isOverruled ||= isSwapped
          const isAppsFile = offer.kind === 'name' && found?.path && isFileOfApp(session, importRequest, found.path)
          reply(found && !isSwapped && !isAppsFile ? { found, file } : { error })
        })
      },
      outcome => {
        if (outcome.kind === 'found') return done(null, outcome.found)
        if (outcome.kind === 'refused' && isOverruled)
          return this.finish(
            request,
            this.describe(outcome.answer, this.spellerFor(request, importRequest.importer)),
            context,
            done,
          )
        if (goesOn) return done()
        const errorOfHost = answer?.kind === 'missing' ? undefined : (outcome.error as Error | undefined)
        done(errorOfHost ?? session.miss(importRequest))
      },
    )
  }

  private ask({ request, context }: Call, { importer }: ImportRequest, offer: Offer, done: Done): void {
    const { resolver, session } = this
    // As with webpack's own aliases, a target or a package's subpath needs no extension even in a strict ES module.
    const isLenient = offer.kind === 'package' || (offer.kind === 'target' && resolver.options.fullySpecified)
    const hook = resolver.getHook(isLenient ? 'internal-resolve' : 'resolve') as Resolver['hooks']['resolve']
    const next = {
      context: request.context,
      path: offer.kind === 'package' ? toNative(this.spellerFor(request, importer)(offer.from)) : request.path,
      request: requestOf(session, offer, importer, toPath(request.path as string)),
      aliased: true,
    } as Request
    // The stack is reset, since the resolver would treat the same request a second time as a cycle.
    resolver.doResolve(hook, next, null, { ...context, stack: undefined }, done)
  }

  private spellerFor(request: Request, importer: Path): Spell {
    return path => spelledFor(this.session.engine, importer, request.path as string, path)
  }

  /** The finished result, or undefined if a setting or a plugin could make the relative import reach another file. */
  private settledResult(answer: FileAnswer, spell: Spell): Partial<Request> | undefined {
    if (answer.isOpen || answer.query || spell(answer.path) !== answer.path) return undefined
    const results = memo(this.finished, this.session.engine.generation, () => new Map())
    const ofFile = memo(results, answer.path, () => new Map())
    return memo(ofFile, answer.target, () => (this.couldBeSwapped(answer) ? undefined : this.describe(answer, spell)))
  }

  private couldBeSwapped(answer: FileAnswer): boolean {
    const { options } = this.resolver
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
      matchesHostAlias(keys, toNative(answer.path)) ||
      matchesHostAlias(keys, toNative(answer.target))
    )
      return true
    const manifest = this.session.engine.packages.nearest(dirname(answer.path))
    return this.aliasFields.some(field => isObject(manifest?.data[field]))
  }

  /** The fields that the resolver's remaining steps would add to the result. */
  private describe(answer: FileAnswer, spell: Spell): Partial<Request> {
    const path = this.resolver.options.symlinks ? answer.path : answer.linkPath
    const manifest = this.session.engine.packages.nearest(dirname(path))
    const { query, fragment } = this.resolver.parse(`_${answer.query}`)
    return {
      path: toNative(spell(path)),
      request: undefined,
      query,
      fragment,
      module: false,
      directory: false,
      file: false,
      internal: false,
      fullySpecified: false,
      descriptionFilePath: manifest && toNative(spell(manifest.file)),
      descriptionFileRoot: manifest && toNative(spell(manifest.folder)),
      descriptionFileData: manifest?.data as Request['descriptionFileData'],
      relativePath: manifest && relative(manifest.folder, path),
    }
  }

  private finish(request: Request, result: Partial<Request>, context: Context, done: Done): void {
    context.fileDependencies?.add(result.path as string)
    const resolved = this.resolver.getHook('resolved') as Resolver['hooks']['resolve']
    this.resolver.doResolve(resolved, { context: request.context, ...result } as Request, null, context, done)
  }

  /** Whether the `browser` field of the importer's package maps the specifier. That field comes before our aliases. */
  private isMappedByImporter({ specifier, importer }: ImportRequest): boolean {
    if (!this.aliasFields.length) return false
    const data = manifestOf(this.session.engine, importer)?.data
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
