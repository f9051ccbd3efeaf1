// What an alias should give in esbuild, which is what its relative twin gives, and whether esbuild gets there alone.
import type { BuildOptions, ImportKind, ResolveResult } from 'esbuild'
import type { Answer, ExternalAnswer, LookupType, Rule } from '../../core/types.ts'
import type { HostAlias } from '../shared/host-alias.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Offer } from '../shared/offers.ts'
import type { Session } from '../shared/session.ts'
import type { BrowserField } from './browser-field.ts'
import type { Host, Request } from './host.ts'
import { isCatchAll } from '../../core/decide.ts'
import { dirname } from '../../core/paths.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { hostAliasesOf, matchesHostAlias, unlessHostAlias } from '../shared/host-alias.ts'
import { configFreeFolder, mayComeFromTsconfig } from '../shared/host-tsconfig.ts'
import { privateAlias } from '../shared/library.ts'
import { isOutranked, offersFor } from '../shared/offers.ts'

/** An import, with the core's answer to it. */
export interface Alias<Kind = Exclude<Answer, ExternalAnswer> | undefined> {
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

function conditionsOf({ platform = 'browser', conditions }: BuildOptions): Record<'import' | 'require', string[]> {
  const names = platform === 'neutral' ? (conditions ?? []) : [platform, ...(conditions ?? ['module'])]
  return { import: ['import', ...names], require: ['require', ...names] }
}

export class Twins {
  private readonly conditions: Record<'import' | 'require', string[]>
  private readonly hostAliases: HostAlias[]

  constructor(
    private readonly options: BuildOptions,
    private readonly session: Session,
    private readonly host: Host,
    private readonly browserField: BrowserField,
  ) {
    this.conditions = conditionsOf(options)
    this.hostAliases = hostAliasesOf(options.alias)
  }

  /** Nothing where `external` or `alias` takes the import: plugins run before both, but the user expects them to win. */
  importRequestOf({ path, importer, resolveDir, kind }: Request): ImportRequest | undefined {
    const { session } = this
    if (matchesHostAlias(this.options.external ?? [], path)) return undefined
    return unlessHostAlias(session, this.hostAliases, {
      specifier: path,
      importer: session.importerIn(resolveDir, session.engine.disk.splitQuery(importer)[0]),
      conditions: this.conditions[kind.startsWith('require') ? 'require' : 'import'],
      requestType: REQUEST_TYPES[kind],
    })
  }

  /** The first offer that esbuild or a plugin resolves. */
  async find({ request, importRequest, answer }: Alias): Promise<Twin | undefined> {
    const { session, host } = this
    const resolveDir = request.resolveDir || session.engine.root
    for (const offer of offersFor(session, importRequest, answer, session.fileIn(resolveDir))) {
      const text = offer.request + offer.query
      const folder = offer.folder ?? resolveDir
      let found = await host.resolve(request, text, folder)
      const isBare = offer.kind === 'package' || offer.kind === 'name'
      if (isBare && isFile(found) && mayComeFromTsconfig(session, found.path)) {
        found = await host.resolve(request, text, configFreeFolder(session, folder))
      }
      // Our file exists, so what esbuild says against it is the user's to see.
      if (offer.kind === 'file') return { offer, found }
      if (found.errors.length || isOutranked(session, offer, found.path, session.userExtensions)) continue
      // `packages: 'external'` takes any bare name for a package, a mistyped alias too.
      const isTakenForPackage = found.external && offer.kind === 'name' && this.options.packages === 'external'
      if (!isTakenForPackage || !answer || mayBePackage(session, importRequest, answer.rule)) return { offer, found }
    }
  }

  /** Whether `own`, which is what the import gives without us, is right. */
  isRight({ request, importRequest, answer }: Alias, { found }: Twin, own: ResolveResult): boolean {
    if (own.errors.length) return false
    // The user keeps packages out of the bundle, and this name is one, though we know where its sources are.
    const mayNamePackage = answer?.kind === 'file' && answer.rule.source !== 'alias'
    if (own.external && mayNamePackage && !privateAlias(this.session, importRequest)) return true
    if (this.browserField.entryFor(request.path, request.resolveDir) !== undefined) return true
    const isSame = (['path', 'suffix', 'namespace', 'external'] as const).every(field => own[field] === found[field])
    return isSame && !this.isTurnedOff(found)
  }

  /** By the `browser` field. A result with no namespace is a package that is turned off and not installed. */
  isTurnedOff(found: ResolveResult): boolean {
    return isFile(found) ? this.browserField.turnsOff(found.path) : !found.namespace && !found.external
  }
}

export const isFile = ({ namespace, external }: ResolveResult): boolean => namespace === 'file' && !external

function mayBePackage({ engine }: Session, { specifier, importer }: ImportRequest, rule: Rule): boolean {
  const name = packageNameOf(specifier)
  return (
    isCatchAll(rule) || Boolean(name && engine.project.packages.find(name, dirname(engine.importer(importer).path)))
  )
}
