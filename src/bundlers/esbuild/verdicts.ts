// Finds out whether esbuild gets an alias right without us, by asking it. Imports that must resolve alike share one
// verdict.
import type { ResolveResult } from 'esbuild'
import type { Path } from '../../common/paths.ts'
import type { Config, FileAnswer, PackageAnswer } from '../../core/index.ts'
import type { Adapter } from './adapter.ts'
import type { Request } from './host.ts'
import type { Alias } from './twins.ts'
import { memo } from '../../common/memo.ts'
import { dirname, extname, toPath, upTo } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { isBare } from '../../common/specifier.ts'
import { matchConfig } from '../../core/index.ts'
import { targetOffer } from '../../host/offers.ts'
import { twinOf } from '../shared/twin.ts'
import { hostsConfigFor } from './settings.ts'
import { isFile } from './twins.ts'

export type FoundAlias = Alias<FileAnswer | PackageAnswer>

/** Whether esbuild is right. `undefined` if this way of asking cannot tell. */
type Verdict = boolean | undefined

/** The verdicts of one build. */
export class Verdicts {
  private readonly asked = new Map<string, Promise<Verdict>>()
  private readonly rightByImporter = new Map<string, Set<string>>()
  private readonly endings = new WeakMap<FileAnswer, string | undefined>()
  private readonly keySuffixes = new WeakMap<Config, string[]>()
  /** Whether `external` may name a single file by its path. */
  private readonly hasExternalPaths: boolean

  constructor(private readonly adapter: Adapter) {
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
    const group = answer.kind === 'file' && this.groupOf(request, importRequest.importer, answer)
    if (!group) return undefined
    const isOurs = (found: ResolveResult | undefined): Verdict =>
      (found && isFile(found) && toPath(found.path) === answer.path) || undefined
    const askAsWritten = async (): Promise<Verdict> => {
      const own = await host.resolveWithoutUs(request)
      return own?.errors.length ? false : isOurs(own)
    }

    let verdict = await this.once(group, askAsWritten)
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

  /** A group key. It is equal for two imports that esbuild reads by one key of one config, and completes in one way. */
  private groupOf({ kind, path }: Request, importer: Path, answer: FileAnswer): unknown[] | undefined {
    const { session, browserField, build } = this.adapter
    const endings = memo(this.endings, answer, () => this.endingsOf(answer))
    if (endings === undefined || path[0] === '.' || browserField.covers(dirname(importer))) return undefined
    const { scope } = session.engine.importer(importer)
    const hostsConfig = hostsConfigFor(this.adapter, importer)
    const match = hostsConfig && matchConfig(hostsConfig, path)
    // esbuild may refuse the first target, and reach the same file through a later target for this name only.
    if (match && match.targets.length > 1) return undefined
    const hostsTarget = match?.targets[0]?.path
    const startsElsewhere = hostsTarget !== undefined && hostsTarget !== answer.target
    if (startsElsewhere || build.initialOptions.tsconfigRaw || this.mayTie(hostsConfig, path)) return undefined
    // A key that is not from a tsconfig may lead to several folders, as `imports` does for sources and for built files.
    const folder = hostsTarget === undefined ? dirname(answer.target) : ''
    return [kind, hostsConfig?.path, scope.packageFolder, answer.rule.source, answer.rule.key, folder, endings]
  }

  /**
   * Whether two keys may tie. Between `@/*` and `@/*.css`, TypeScript takes the one listed first, and esbuild the
   * longer.
   */
  private mayTie(config: Config | undefined, specifier: string): boolean {
    if (!config) return false
    const suffixes = memo(this.keySuffixes, config, () =>
      config.paths.flatMap(({ rule }) => rule.key.split('*')[1] || []),
    )
    return suffixes.some(suffix => specifier.endsWith(suffix))
  }

  /**
   * The extension as written and as found, such as `.js` and `.ts`. Returns undefined if another file could be meant.
   */
  private endingsOf({ target, linkPath: file, query }: FileAnswer): string | undefined {
    const { session, browserField } = this.adapter
    const { disk } = session.engine

    const folder = dirname(file)
    const written = hasScriptExtension(target) ? extname(target) : ''
    const stem = upTo(target, target.length - written.length)
    if (query || folder !== dirname(target) || !file.startsWith(stem)) return undefined
    if (disk.hasVariants(stem) || browserField.covers(folder)) return undefined
    return `${written}\0${file.slice(stem.length)}`
  }
}
