// Finds what an alias's relative twin resolves to in esbuild, and whether esbuild reaches the same file without us.
import type { BuildOptions, ImportKind, ResolveResult } from 'esbuild'
import type { Path } from '../../common/paths.ts'
import type { LookupType } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Reply } from '../../host/negotiate.ts'
import type { Negotiable, Offer } from '../../host/offers.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { Session } from '../shared/session.ts'
import type { BrowserField } from './browser-field.ts'
import type { Host, Request } from './host.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { isCatchAll } from '../../core/index.ts'
import { isInstalledName } from '../../host/import-request.ts'
import { negotiate, runAsync } from '../../host/negotiate.ts'
import { hostAliasesOf, isFileOfApp, matchesHostAlias, unlessHostAlias } from '../shared/host-alias.ts'
import { configFreeFolder, mayComeFromTsconfig } from '../shared/host-tsconfig.ts'
import { spelledForId } from '../shared/importers.ts'
import { privateAlias } from '../shared/library.ts'
import { conditionsFor } from '../shared/subpaths.ts'
import { twinOf } from '../shared/twin.ts'
import { tsconfigOf } from './tsconfig.ts'

/** An import, with the core's answer to it. */
export interface Alias<Kind = Negotiable> {
  request: Request
  importRequest: ImportRequest
  answer: Kind
}

/** An offer that esbuild or a plugin resolved. */
export interface Twin {
  offer: Offer
  found: ResolveResult
}

const REQUEST_TYPES: Partial<Record<ImportKind, LookupType>> = {
  'import-rule': 'css',
  'composes-from': 'css',
  'url-token': 'url',
}

export class Twins {
  private readonly conditions: Record<'import' | 'require', string[]>
  private readonly hostAliases: HostAlias[]
  /** The entries of `external` that may name an alias. One like `*.css` matches the relative import just as well. */
  private readonly externalNames: string[]
  /** Whether a `tsconfigRaw` without aliases keeps esbuild from reading any tsconfig. */
  private readonly ignoresTsconfig: boolean

  constructor(
    private readonly options: BuildOptions,
    private readonly session: Session,
    private readonly host: Host,
    private readonly browserField: BrowserField,
  ) {
    this.conditions = conditionsFor(options.platform, options.conditions)
    this.hostAliases = hostAliasesOf(options.alias)
    this.externalNames = options.external?.filter(name => name[0] !== '*') ?? []
    this.ignoresTsconfig = Boolean(options.tsconfigRaw) && !tsconfigOf(options)
  }

  /**
   * The import request, or undefined if `external` or `alias` takes the import. Plugins run before both options, but
   * users expect the options to win.
   */
  importRequestOf({ path, kind }: Request, importer: Path): ImportRequest | undefined {
    const { session } = this
    if (matchesHostAlias(this.externalNames, path)) return undefined
    return unlessHostAlias(session, this.hostAliases, {
      specifier: path,
      importer,
      conditions: this.conditions[kind.startsWith('require') ? 'require' : 'import'],
      requestType: REQUEST_TYPES[kind],
    })
  }

  /** Finds the first offer that esbuild or a plugin resolves. */
  async find(alias: Alias): Promise<Twin | undefined> {
    const negotiation = negotiate<ResolveResult>(this.session, alias.importRequest, alias.answer)
    const outcome = await runAsync(negotiation, offer => this.replyTo(alias, offer))
    return outcome.kind === 'found' ? outcome : undefined
  }

  private async replyTo({ request, importRequest, answer }: Alias, offer: Offer): Promise<Reply<ResolveResult>> {
    const { session, host } = this
    const { engine } = session
    const spell = (path: Path): string => toNative(spelledForId(engine, request.importer, path))
    const resolveDir = offer.kind === 'package' ? spell(offer.from) : request.resolveDir || spell(engine.root)
    const folder = toPath(resolveDir)
    const text = twinOf(session, offer, importRequest.importer, folder) + offer.query
    let found = await host.resolve(request, text, resolveDir)
    // Our file exists, so if esbuild refuses it, the user must see esbuild's error.
    if (offer.kind === 'file') return { found }
    if (offer.kind !== 'target' && isFile(found) && mayComeFromTsconfig(engine, found.path)) {
      found = await host.resolve(request, text, spell(configFreeFolder(engine, folder)))
    }
    if (found.errors.length || (offer.kind === 'name' && isFileOfApp(session, importRequest, found.path))) return {}
    // `packages: 'external'` treats every bare name as a package, even a mistyped alias.
    const isTakenForPackage = found.external && offer.kind === 'name' && this.options.packages === 'external'
    const isMistyped =
      isTakenForPackage && answer && !isCatchAll(answer.rule) && !isInstalledName(engine, importRequest)
    return isMistyped ? {} : { found, file: toPath(found.path) }
  }

  /** Whether esbuild is right without us. `own` is what the import resolves to if we decline. */
  isRight({ request, importRequest, answer }: Alias, { found }: Twin, own: ResolveResult): boolean {
    if (own.errors.length) return false
    // The user keeps packages out of the bundle. This name is a package, even though we know where its sources are.
    const mayNamePackage = answer?.kind === 'file' && answer.rule.source !== 'alias'
    if (own.external && mayNamePackage && !privateAlias(this.session, importRequest)) return true
    if (this.browserField.entryFor(request.path, request.resolveDir) !== undefined) return true
    // The user turned the tsconfig off, and the name is a package without it.
    const isFromTsconfig = answer?.rule.source === 'paths' || answer?.rule.source === 'baseUrl'
    if (this.ignoresTsconfig && isFromTsconfig && isFile(own)) return true
    const isSame = (['path', 'suffix', 'namespace', 'external'] as const).every(field => own[field] === found[field])
    return isSame && !this.isTurnedOff(found)
  }

  /**
   * Whether the `browser` field turns the result off. A package that is turned off and not installed has no namespace.
   */
  isTurnedOff(found: ResolveResult): boolean {
    return isFile(found) ? this.browserField.turnsOff(toPath(found.path)) : !found.namespace && !found.external
  }
}

export const isFile = ({ namespace, external }: ResolveResult): boolean => namespace === 'file' && !external
