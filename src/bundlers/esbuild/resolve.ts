import type { BuildOptions, ImportKind, OnResolveArgs, OnResolveResult, PluginBuild, ResolveResult } from 'esbuild'
import type { Answer, ExternalAnswer, LookupType, Rule } from '../../core/types.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Offer } from '../shared/offers.ts'
import type { Session } from '../shared/session.ts'
import { isCatchAll } from '../../core/decide.ts'
import { dirname } from '../../core/paths.ts'
import { packageNameOf, splitAt } from '../../core/specifier.ts'
import { hostAliasesOf, matchesHostAlias, unlessHostAlias } from '../shared/host-alias.ts'
import { configFreeFolder, hostMayMisread, mayComeFromTsconfig } from '../shared/host-tsconfig.ts'
import { isOutranked, offersFor } from '../shared/offers.ts'
import { isSpeculative } from '../shared/uses.ts'

export type Request = Pick<OnResolveArgs, 'path' | 'importer' | 'resolveDir' | 'kind' | 'namespace'> &
  Partial<OnResolveArgs>

/** Marks a request of our own, and tells afterwards whether an earlier plugin let it through. */
export class OwnRequest {
  hasReachedUs = false
}

export const DISABLED = 'aliases-disabled'

const REQUEST_TYPES: Partial<Record<ImportKind, LookupType>> = {
  'import-rule': 'css',
  'composes-from': 'css',
  'url-token': 'url',
}

function conditionsOf({ platform = 'browser', conditions }: BuildOptions): Record<'import' | 'require', string[]> {
  const names = platform === 'neutral' ? (conditions ?? []) : [platform, ...(conditions ?? ['module'])]
  return { import: ['import', ...names], require: ['require', ...names] }
}

/** The core's answers in esbuild's terms. */
export class EsbuildResolver {
  private readonly conditions: Record<'import' | 'require', string[]>
  private readonly hostAliases: HostAlias[]

  constructor(
    private readonly build: PluginBuild,
    private readonly session: Session,
  ) {
    this.conditions = conditionsOf(build.initialOptions)
    this.hostAliases = hostAliasesOf(build.initialOptions.alias)
  }

  /** Nothing where `external` or `alias` takes the import: plugins run before both, but the user expects them to win. */
  importRequestOf({ path, importer, resolveDir, kind }: Request): ImportRequest | undefined {
    const { session } = this
    if (matchesHostAlias(this.build.initialOptions.external ?? [], path)) return undefined
    return unlessHostAlias(session, this.hostAliases, {
      specifier: path,
      importer: session.importerIn(resolveDir, splitAt(importer, '?')[0]),
      conditions: this.conditions[kind.startsWith('require') ? 'require' : 'import'],
      requestType: REQUEST_TYPES[kind],
    })
  }

  /** `undefined` leaves the import to esbuild. */
  resolve(request: Request): OnResolveResult | Promise<OnResolveResult | undefined> | undefined {
    const importRequest = this.importRequestOf(request)
    if (!importRequest) return undefined
    const answer = this.session.ask(importRequest)
    if (answer?.kind === 'external') return { path: answer.url, external: true }
    if (!answer && !hostMayMisread(this.session.engine, importRequest)) return undefined
    return this.askHost(request, importRequest, answer)
  }

  /** The first offer that esbuild or a plugin resolves. */
  async firstAccepted(
    request: Request,
    importRequest: ImportRequest,
    answer: Exclude<Answer, ExternalAnswer> | undefined,
  ): Promise<{ offer: Offer; found: ResolveResult } | undefined> {
    const { session } = this
    const resolveDir = request.resolveDir || session.engine.root
    for (const offer of offersFor(session, importRequest, answer, session.fileIn(resolveDir))) {
      const text = offer.request + offer.query
      const folder = offer.folder ?? resolveDir
      let found = await this.byHost(request, text, folder)
      const isBare = offer.kind === 'package' || offer.kind === 'name'
      if (isBare && found.namespace === 'file' && !found.external && mayComeFromTsconfig(session, found.path)) {
        found = await this.byHost(request, text, configFreeFolder(session, folder))
      }
      // Our file exists, so what esbuild says against it is the user's to see.
      if (offer.kind === 'file') return { offer, found }
      if (found.errors.length || isOutranked(session, offer, found.path, session.userExtensions)) continue
      // `packages: 'external'` takes any bare name for a package, a mistyped alias too.
      const isTakenForPackage =
        found.external && offer.kind === 'name' && this.build.initialOptions.packages === 'external'
      if (!isTakenForPackage || !answer || mayBePackage(session, importRequest, answer.rule)) return { offer, found }
    }
  }

  /** Whether a plugin ahead of ours takes the specifier as it is written. */
  async isTakenEarlier(request: Request): Promise<boolean> {
    const own = new OwnRequest()
    await this.byHost(request, request.path, request.resolveDir, own)
    return !own.hasReachedUs
  }

  private async askHost(
    request: Request,
    importRequest: ImportRequest,
    answer: Exclude<Answer, ExternalAnswer> | undefined,
  ): Promise<OnResolveResult | undefined> {
    const { session } = this
    const accepted = await this.firstAccepted(request, importRequest, answer)
    if (accepted) return (await this.findsItself(request, accepted.found)) ? undefined : toResult(accepted.found)
    const mayFail =
      !answer ||
      (answer.kind === 'missing' &&
        !answer.final &&
        !importRequest.overridesHostAlias &&
        isSpeculative(session, importRequest, answer.rule))
    const isLeftToHost = mayFail && (await this.byHost(request, request.path, request.resolveDir)).errors.length > 0
    return isLeftToHost ? undefined : { errors: [{ text: session.miss(importRequest).message }] }
  }

  /** Then the import is better left to esbuild, which gives a file its tsconfig only if no plugin resolved it. */
  private async findsItself(request: Request, { path, suffix, namespace, external }: ResolveResult): Promise<boolean> {
    if (namespace !== 'file' || external) return false
    const native = await this.byHost(request, request.path, request.resolveDir)
    return native.path === path && native.suffix === suffix && native.namespace === 'file' && !native.external
  }

  private byHost(
    { importer, kind, namespace, with: attributes }: Request,
    path: string,
    resolveDir: string,
    own = new OwnRequest(),
  ): Promise<ResolveResult> {
    return this.build.resolve(path, {
      importer,
      kind,
      namespace,
      resolveDir,
      pluginData: own,
      ...(attributes && { with: attributes }),
    })
  }
}

function mayBePackage({ engine }: Session, { specifier, importer }: ImportRequest, rule: Rule): boolean {
  const name = packageNameOf(specifier)
  return (
    isCatchAll(rule) || Boolean(name && engine.project.packages.find(name, dirname(engine.importer(importer).path)))
  )
}

function toResult({
  path,
  external,
  namespace,
  suffix,
  sideEffects,
  pluginData,
  errors,
  warnings,
}: ResolveResult): OnResolveResult {
  if (errors.length) return { errors, warnings }
  // No namespace marks a file that the `browser` field turns off.
  return {
    path,
    external,
    namespace: namespace || (external ? undefined : DISABLED),
    suffix,
    sideEffects,
    pluginData,
    warnings,
  }
}
