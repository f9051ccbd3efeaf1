// Whether esbuild gets an alias right without us. It is asked, and one verdict serves all imports that must fare alike.
import type { FileAnswer, PackageAnswer } from '../../core/types.ts'
import type { Adapter } from './adapter.ts'
import type { Request } from './host.ts'
import type { Alias } from './twins.ts'
import { memo } from '../../core/memo.ts'
import { basename, dirname, extname } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { matchConfig } from '../../core/sources/tsconfig.ts'
import { isBare } from '../../core/specifier.ts'
import { keyOf } from './host.ts'

export type FoundAlias = Alias<FileAnswer | PackageAnswer>

/** For one build. */
export class Verdicts {
  /** `undefined` where an earlier plugin took the import that was asked about. */
  private readonly byLikeness = new Map<string, Promise<boolean | undefined>>()
  private readonly right = new Set<string>()
  /** Whether a plugin or a setting could treat one file unlike the file beside it. */
  private readonly maySingleOut: boolean

  constructor(private readonly adapter: Adapter) {
    const { external = [], tsconfig, tsconfigRaw } = adapter.build.initialOptions
    const namesPaths = external.some(name => !isBare(name) || name.includes('*'))
    this.maySingleOut = adapter.host.hasOtherPlugins || namesPaths || Boolean(tsconfig ?? tsconfigRaw)
  }

  /** Whether `needsUs` has found that esbuild gets this very import right. */
  isKnownRight(request: Request): boolean {
    return this.right.has(keyOf(request))
  }

  /** Only for a load hook. A resolve hook may be serving the very question that it would wait for here. */
  async needsUs(alias: FoundAlias): Promise<boolean> {
    const shared = await memo(this.byLikeness, this.likenessOf(alias), () => this.ask(alias))
    const isRight = shared ?? (await this.ask(alias))
    if (isRight) this.right.add(keyOf(alias.request))
    return isRight === false
  }

  private async ask(alias: FoundAlias): Promise<boolean | undefined> {
    const { host, twins } = this.adapter
    const own = await host.resolveWithoutUs(alias.request)
    if (!own) return undefined
    if (own.errors.length) return false
    const twin = await twins.find(alias)
    return twin !== undefined && twins.isRight(alias, twin, own)
  }

  /** Equal for two imports only if the verdict on one holds for the other. */
  private likenessOf({ request, importRequest, answer }: FoundAlias): string {
    const { session, browserField } = this.adapter
    const { engine } = session
    const { kind, path, resolveDir } = request
    if (answer.kind === 'package' || path[0] === '.') return [kind, path, resolveDir].join('\0')
    const { path: importer, scope } = engine.importer(importRequest.importer)
    const hostsConfig = engine.project.owners.nearestTo(dirname(importer))
    const setting = [kind, hostsConfig?.path, scope.packageFolder, answer.rule.source, answer.rule.key]

    const hostsTarget = hostsConfig && matchConfig(hostsConfig, path)?.targets[0]?.path
    const startsAlike = hostsTarget === undefined || hostsTarget === answer.target
    const folder = dirname(answer.target)
    const isMapped = browserField.covers(resolveDir) || browserField.covers(engine.disk.native(folder))
    const endings = startsAlike && !isMapped && !this.maySingleOut ? this.endingsOf(answer) : undefined
    if (endings && !answer.query) return [...setting, hostsTarget === undefined, folder, ...endings].join('\0')
    return [...setting, path, answer.linkPath, session.relativeTarget(answer.target, importRequest.importer)].join('\0')
  }

  /** The ending as written and as found, if no other file in the folder has that name. */
  private endingsOf({ target, linkPath }: FileAnswer): [string, string] | undefined {
    const { disk } = this.adapter.session.engine
    const file = disk.inner(linkPath)
    const written = hasScriptExtension(target) ? extname(target) : ''
    const stem = target.slice(0, target.length - written.length)
    const isBeside = dirname(file) === dirname(target) && file.startsWith(stem)
    if (!isBeside || disk.listing(dirname(file)).hasVariants(basename(stem))) return undefined
    return [written, file.slice(stem.length)]
  }
}
