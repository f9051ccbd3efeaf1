// Whether esbuild gets an alias right without us. It is asked, and one verdict serves all imports that must fare alike.
import type { ResolveResult } from 'esbuild'
import type { Config } from '../../core/tsconfig/config.ts'
import type { FileAnswer, PackageAnswer } from '../../core/types.ts'
import type { Adapter } from './adapter.ts'
import type { Request } from './host.ts'
import type { Alias } from './twins.ts'
import { memo } from '../../core/memo.ts'
import { basename, dirname, extname } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { matchConfig } from '../../core/sources/tsconfig.ts'
import { isBare } from '../../core/specifier.ts'
import { hostsConfigFor } from './settings.ts'
import { isFile } from './twins.ts'

export type FoundAlias = Alias<FileAnswer | PackageAnswer>

/** Whether esbuild is right. `undefined` where this way of asking cannot tell. */
type Verdict = boolean | undefined

/** For one build. */
export class Verdicts {
  private readonly asked = new Map<string, Promise<Verdict>>()
  private readonly rightByImporter = new Map<string, Set<string>>()
  private readonly endings = new WeakMap<FileAnswer, string | undefined>()
  private readonly keySuffixes = new WeakMap<Config, string[]>()
  /** `external` may name one file by its path. */
  private readonly hasExternalPaths: boolean

  constructor(private readonly adapter: Adapter) {
    const { external = [] } = adapter.build.initialOptions
    this.hasExternalPaths = external.some(name => !isBare(name) || name.includes('*'))
  }

  /** Whether `needsUs` has found that esbuild gets this very import right. */
  isKnownRight({ importer, kind, path }: Request): boolean {
    return this.rightByImporter.get(importer)?.has(kind + path) ?? false
  }

  /** Only for a load hook. A resolve hook may be serving the very question that it would wait for here. */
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

  /** One request speaks for all plain files under a key. Where the user could swap one of them, each is checked too. */
  private async vouch(alias: FoundAlias): Promise<Verdict> {
    const { request, importRequest, answer } = alias
    const { host, twins, others, session } = this.adapter
    const group = answer.kind === 'file' && this.groupOf(request, answer)
    if (!group) return undefined
    const isOurs = (found: ResolveResult | undefined): Verdict =>
      (found && isFile(found) && found.path === answer.path) || undefined
    const askAsWritten = async (): Promise<Verdict> => {
      const own = await host.resolveWithoutUs(request)
      return own?.errors.length ? false : isOurs(own)
    }

    let verdict = await this.once(group, askAsWritten)
    if (verdict && others.hasLaterResolvers) {
      verdict = await this.once(['name', request.kind, request.path, answer.path], askAsWritten)
    }
    if (verdict && (others.hasEarlierResolvers || others.hasLaterResolvers || this.hasExternalPaths)) {
      const twin = ['twin', request.kind, session.relativeTarget(answer.target, importRequest.importer), answer.path]
      verdict = await this.once(twin, async () => isOurs((await twins.find(alias))?.found))
    }
    return verdict
  }

  private once(key: unknown[], ask: () => Promise<Verdict>): Promise<Verdict> {
    return memo(this.asked, key.join('\0'), ask)
  }

  /** Equal for two imports that esbuild reads by one key of one config, and completes in one way. */
  private groupOf({ kind, path, importer, resolveDir }: Request, answer: FileAnswer): unknown[] | undefined {
    const { session, browserField, build } = this.adapter
    const endings = memo(this.endings, answer, () => this.endingsOf(answer))
    if (endings === undefined || path[0] === '.' || browserField.covers(resolveDir)) return undefined
    const { scope } = session.engine.importer(importer)
    const hostsConfig = hostsConfigFor(this.adapter, importer)
    const match = hostsConfig && matchConfig(hostsConfig, path)
    // esbuild may refuse a first target, and reach the same file through a later one for this name alone.
    if (match && match.targets.length > 1) return undefined
    const hostsTarget = match?.targets[0]?.path
    const startsElsewhere = hostsTarget !== undefined && hostsTarget !== answer.target
    if (startsElsewhere || build.initialOptions.tsconfigRaw || this.mayTie(hostsConfig, path)) return undefined
    // Where no tsconfig names the target, a key may have several, as `imports` has for sources and built files.
    const folder = hostsTarget === undefined ? dirname(answer.target) : ''
    return [kind, hostsConfig?.path, scope.packageFolder, answer.rule.source, answer.rule.key, folder, endings]
  }

  /** Of `@/*` and `@/*.css`, TypeScript takes the key that is listed first, and esbuild the longer one. */
  private mayTie(config: Config | undefined, specifier: string): boolean {
    if (!config) return false
    const suffixes = memo(this.keySuffixes, config, () =>
      config.paths.flatMap(({ rule }) => rule.key.split('*')[1] || []),
    )
    return suffixes.some(suffix => specifier.endsWith(suffix))
  }

  /** The ending as written and as found, such as `.js` and `.ts`. Nothing if another file could be meant. */
  private endingsOf({ target, linkPath, query }: FileAnswer): string | undefined {
    const { session, browserField } = this.adapter
    const { disk } = session.engine
    const file = disk.inner(linkPath)
    const folder = dirname(file)
    const written = hasScriptExtension(target) ? extname(target) : ''
    const stem = target.slice(0, target.length - written.length)
    if (query || folder !== dirname(target) || !file.startsWith(stem)) return undefined
    if (disk.listing(folder).hasVariants(basename(stem)) || browserField.covers(disk.native(folder))) return undefined
    return `${written}\0${file.slice(stem.length)}`
  }
}
