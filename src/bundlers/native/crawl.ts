// For esbuild and Rspack, whose hooks cannot be filtered by importer: reads every source that the entries reach,
// and holds only if the host would answer each import as we do. Such a build needs no hook at all.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Answer } from '../../core/types.ts'
import type { Session } from '../session.ts'
import type { NativeResolver } from './doubts.ts'
import { memo } from '../../core/memo.ts'
import { contains, dirname, isAbsolute, isRelative, resolveFrom, withoutSlash } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { isBuiltin, isUrlOrVirtual, packageNameOf, splitAt } from '../../core/specifier.ts'
import { quotedNames } from '../quoted-names.ts'
import { attempt, hasBrowserField, hasNoRivals, isObviousOwner, isPlainConfig, isPlainHit } from './doubts.ts'

export interface CrawlHost extends NativeResolver {
  /** Native paths. */
  entries: string[]
}

export interface Crawl {
  /** In the core's spelling. */
  files: Set<string>
  /** By config, the specifiers that went to packages. */
  packages: Map<Config | undefined, Set<string>>
}

/** Ways to reach a file that no quoted name shows. */
const HIDDEN_IMPORT = /\b(?:import|require)\s*\((?!\s*(?:\/\*[^*]*\*\/\s*)*(?:'[^'\n]*'|"[^"\n]*")\s*[,)])|require\.(?!main|cache)|import\.meta\.(?!env|url|hot|dirname|filename)|import\.meta\.url\s*,?\s*\)|@jsxImportSource|\bdefine\(|\bimport\.(?!meta)/
const STYLE_NAME = /(?:@import\s*(?:url\()?|url\(|\bfrom)\s*(?:"([^"]*)"|'([^']*)'|([^\s"');]+))/gi
const LEAF = /\.(?:json|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|txt|mp[34]|webm)$/

export const crawlImports = (session: Session, host: CrawlHost): Crawl | undefined => attempt(session, () => new Crawler(session.engine, host).run())

class Crawler {
  private readonly files = new Set<string>()
  private readonly packages = new Map<Config | undefined, Set<string>>()
  private readonly proved = new Set<Answer>()
  private readonly clearFolders = new Map<string, boolean>()
  private readonly obviousScopes = new Map<string, unknown>()
  private readonly installed = new Map<string, boolean>()

  constructor(private readonly engine: Engine, private readonly host: CrawlHost) {}

  run(): Crawl | undefined {
    const { disk } = this.engine
    if (!this.host.entries.every(entry => this.addPath(disk.inner(entry), true))) return undefined
    // A Set goes on to what is added while it is being walked.
    for (const file of this.files) if (!this.visit(file)) return undefined
    return { files: this.files, packages: this.packages }
  }

  private visit(file: string): boolean {
    const { engine } = this
    const isScript = hasScriptExtension(file)
    if (!isScript && !file.endsWith('.css')) return LEAF.test(file)
    const importer = engine.disk.native(file)
    const { scope } = engine.importer(importer)
    const config = scope.owner?.config
    const folder = dirname(file)
    if (this.obviousScopes.get(folder) !== scope) {
      if (scope.installed || !isObviousOwner(engine, file, false) || (config && !isPlainConfig(engine, config))) return false
      // The compiler's own imports stand in no source.
      const runtime = config?.option('jsxImportSource') ?? 'react'
      if (['react', `${runtime}/jsx-runtime`, `${runtime}/jsx-dev-runtime`, 'tslib', 'core-js/x', '@swc/helpers/x'].some(name => engine.resolve(name, importer)?.kind === 'file')) return false
      this.obviousScopes.set(folder, scope)
    }
    const code = engine.disk.system.readText(importer)
    if (code.includes('\0') || (isScript && HIDDEN_IMPORT.test(code))) return false
    if (!isScript) {
      const names = [...code.matchAll(STYLE_NAME)].map(match => match[1] ?? match[2] ?? match[3])
      return names.every(name => isUrlOrVirtual(name) || (!engine.matches(name, importer).length && this.addPath(resolveFrom(folder, splitAt(name, '?')[0]), false) && (isRelative(name) || this.isLeftToHost(name, folder, config))))
    }
    for (const { text } of quotedNames(code)) {
      const answer = text[0] === '.' ? undefined : engine.resolve(text, importer)
      if (answer ? this.proved.has(answer) || this.prove(text, answer) : this.follow(text, folder, config)) continue
      return false
    }
    return true
  }

  private follow(specifier: string, folder: string, config: Config | undefined): boolean {
    if (specifier.includes('\\') || specifier.includes('!') || specifier[0] === '#' || isAbsolute(specifier)) return false
    return isRelative(specifier) ? this.addPath(resolveFrom(folder, splitAt(specifier, '?')[0]), false) : this.isLeftToHost(specifier, folder, config)
  }

  /** No rule applies inside `node_modules`, so the crawl ends there. A linked package is a source that it cannot follow. */
  private isLeftToHost(specifier: string, folder: string, config: Config | undefined): boolean {
    const { project, disk } = this.engine
    memo(this.packages, config, () => new Set<string>()).add(specifier)
    const name = isBuiltin(specifier) ? undefined : packageNameOf(specifier)
    return !name || memo(this.installed, `${folder}\0${name}`, () => {
      const found = project.packages.find(name, folder)
      return found === undefined || project.isInstalled(disk.real(found))
    })
  }

  private prove(specifier: string, answer: Answer): boolean {
    if (!isPlainHit(this.engine, specifier, answer, this.host)) return false
    this.proved.add(answer)
    return this.add(this.engine.disk.system.windows ? this.engine.disk.inner(answer.path) : answer.path)
  }

  /** A relative import of something that is not there is the host's to report, or just text in a comment. */
  private addPath(path: string, mustExist: boolean): boolean {
    const { project: { probe, packages }, disk } = this.engine
    const location = probe.locate({ kind: 'path', path }, undefined)
    if (!location) return !mustExist && !disk.isFolder(path)
    return location.path === location.linkPath && !(disk.isFolder(path) && packages.manifest(withoutSlash(path))) && this.add(location.found)
  }

  private add(file: string): boolean {
    if (this.files.has(file)) return true
    this.files.add(file)
    const folder = dirname(file)
    return memo(this.clearFolders, folder, () => contains(this.engine.project.settings.root, folder) && hasNoRivals(this.engine, folder) && !hasBrowserField(this.engine, folder))
  }
}
