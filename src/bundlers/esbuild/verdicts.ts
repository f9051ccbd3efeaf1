// Finds out whether esbuild gets an alias right without us, by asking it. Imports that must resolve alike share one
// verdict.
import type { ResolveResult } from 'esbuild'
import type { FileAnswer, PackageAnswer } from '../../core/index.ts'
import type { Adapter } from './adapter.ts'
import type { Request } from './host.ts'
import type { Alias } from './twins.ts'
import { memo } from '../../common/memo.ts'
import { toPath } from '../../common/paths.ts'
import { isBare } from '../../common/specifier.ts'
import { targetOffer } from '../../host/offers.ts'
import { twinOf } from '../shared/twin.ts'
import { Groups } from './groups.ts'
import { isFile } from './twins.ts'

export type FoundAlias = Alias<FileAnswer | PackageAnswer>

/** Whether esbuild is right. `undefined` if this way of asking cannot tell. */
type Verdict = boolean | undefined

/** The verdicts of one build. */
export class Verdicts {
  private readonly asked = new Map<string, Promise<Verdict>>()
  private readonly rightByImporter = new Map<string, Set<string>>()
  private readonly groups: Groups
  /** Whether `external` may name a single file by its path. */
  private readonly hasExternalPaths: boolean

  constructor(private readonly adapter: Adapter) {
    this.groups = new Groups(adapter)
    const { external = [] } = adapter.build.initialOptions
    this.hasExternalPaths = external.some(name => !isBare(name) || name.includes('*'))
  }

  /** Whether `needsUs` has already found that esbuild gets this import right. */
  isKnownRight({ importer, kind, path }: Request): boolean {
    return this.rightByImporter.get(importer)?.has(kind + path) ?? false
  }

  /**
   * Whether esbuild gets the alias wrong. Call it only from a load hook: a resolve hook could wait here for the request
   * that it is serving.
   */
  async needsUs(alias: FoundAlias): Promise<boolean> {
    const { importer, kind, path, resolveDir } = alias.request
    const target = alias.answer.kind === 'file' ? alias.answer.linkPath : alias.answer.request
    const verdict =
      (await this.vouch(alias)) ??
      (await this.once(['folder', kind, path, resolveDir, target], () => this.compare(alias))) ??
      // An earlier plugin took that import, and may not take this one.
      (await this.compare(alias))
    if (verdict) memo(this.rightByImporter, importer, () => new Set()).add(kind + path)
    return verdict === false
  }

  private async compare(alias: FoundAlias): Promise<Verdict> {
    const { host, twins } = this.adapter
    const own = await host.resolveWithoutUs(alias.request)
    if (!own) return undefined
    if (own.errors.length) return false
    const twin = await twins.find(alias)
    return twin !== undefined && twins.isRight(alias, twin, own)
  }

  /**
   * Lets one real request stand for all settled files under a key. If a setting or a plugin could swap one of the
   * files, each is checked as well.
   */
  private async vouch(alias: FoundAlias): Promise<Verdict> {
    const { request, importRequest, answer } = alias
    const { host, twins, others, session } = this.adapter
    const group = answer.kind === 'file' && this.groups.of(request, importRequest.importer, answer)
    if (!group) return undefined
    const isOurs = (found: ResolveResult | undefined): Verdict =>
      (found && isFile(found) && toPath(found.path) === answer.path) || undefined
    const askAsWritten = async (): Promise<Verdict> => {
      const own = await host.resolveWithoutUs(request)
      return own?.errors.length ? false : isOurs(own)
    }

    let verdict = await memo(this.asked, group, askAsWritten)
    if (verdict && others.hasLaterResolvers) {
      verdict = await this.once(['name', request.kind, request.path, answer.path], askAsWritten)
    }
    if (verdict && (others.hasEarlierResolvers || others.hasLaterResolvers || this.hasExternalPaths)) {
      const twin = ['twin', request.kind, twinOf(session, targetOffer(answer), importRequest.importer), answer.path]
      verdict = await this.once(twin, async () => isOurs((await twins.find(alias))?.found))
    }
    return verdict
  }

  private once(key: unknown[], ask: () => Promise<Verdict>): Promise<Verdict> {
    return memo(this.asked, key.join('\0'), ask)
  }
}
