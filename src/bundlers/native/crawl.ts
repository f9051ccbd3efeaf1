// For esbuild and Rspack, whose hooks cannot be filtered by importer: reads every source that the entries reach,
// and holds only if the host would answer each import as we do. Such a build needs no hook at all.
import type { Engine } from '../../core/engine.ts'
import type { Listing } from '../../core/listing.ts'
import type { Scope } from '../../core/scopes.ts'
import type { Config, PathsEntry } from '../../core/tsconfig/config.ts'
import type { Answer, FileAnswer, Rule } from '../../core/types.ts'
import type { Session } from '../session.ts'
import type { NativeResolver } from './doubts.ts'
import { memo } from '../../core/memo.ts'
import {
  basename,
  contains,
  dirname,
  extname,
  isAbsolute,
  isRelative,
  resolveFrom,
  withoutSlash,
} from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { isBuiltin, isUrlOrVirtual, packageNameOf, splitAt } from '../../core/specifier.ts'
import { quotedNames } from '../quoted-names.ts'
import { hostMayMisread } from '../second-guess.ts'
import { attempt, hasBrowserField, hasNoRivals, isObviousOwner, isPlainConfig, isPlainHit } from './doubts.ts'

export interface CrawlHost extends NativeResolver {
  /** Native paths. */
  entries: string[]
}

export interface Crawl {
  /** In the core's spelling. */
  files: string[]
  /** By the config that owns them. */
  uses: Map<Config | undefined, Uses>
}

interface Uses {
  rules: Set<Rule>
  /** The specifiers that went to packages. */
  packages: Set<string>
}

/** A folder in which no doubt arises. */
interface Folder {
  listing: Listing
  /** The names of the files that were reached. */
  reached: Set<string>
  /** By extension, where the configs treat the folder's files alike. */
  origins: Map<string, Origin>
}

/** What the sources of one scope have in common. */
interface Origin {
  scope: Scope
  uses: Uses
  /** By an import's text up to its last slash, where such an import was proved to lead. */
  routes: Map<string, { folder: Folder; extension: string }>
}

/** Ways to reach a file that no quoted name shows. */
const HIDDEN_IMPORT =
  /\b(?:import|require)\s*\((?!\s*(?:\/\*[^*]*\*\/\s*)*(?:'[^'\n]*'|"[^"\n]*")\s*[,)])|require\.(?!main|cache)|import\.meta\.(?!env|url|hot|dirname|filename)|import\.meta\.url\s*,?\s*\)|@jsxImportSource|\bdefine\(|\bimport\.(?!meta)/
const STYLE_NAME = /(?:@import\s*(?:url\()?|url\(|\bfrom)\s*(?:"([^"]*)"|'([^']*)'|([^\s"');]+))/gi
const LEAF = /\.(?:json|svg|png|jpe?g|gif|webp|avif|ico|woff2?|[ot]tf|eot|txt|mp[34]|webm)$/
const PLAIN_STEM = /^[\w-]+$/

export const crawlImports = (session: Session, host: CrawlHost): Crawl | undefined =>
  attempt(session, () => new Crawler(session.engine, host).run())

class Crawler {
  private readonly files: string[] = []
  /** In step with `files`. */
  private readonly homes: Folder[] = []
  private readonly uses = new Map<Config | undefined, Uses>()
  private readonly folders = new Map<string, Folder | undefined>()
  private readonly origins = new Map<Scope, Origin | undefined>()
  private readonly proved = new Set<Answer>()
  private readonly installed = new Map<string, boolean>()

  constructor(
    private readonly engine: Engine,
    private readonly host: CrawlHost,
  ) {}

  run(): Crawl | undefined {
    const { files, homes, uses } = this
    if (!this.host.entries.every(entry => this.addPath(this.engine.disk.inner(entry), true))) return undefined
    for (let index = 0; index < files.length; index++) if (!this.visit(files[index], homes[index])) return undefined
    return { files, uses }
  }

  private visit(file: string, home: Folder): boolean {
    const { disk } = this.engine
    const isScript = hasScriptExtension(file)
    if (!isScript && !file.endsWith('.css')) return LEAF.test(file)
    const origin = this.originIn(home, file)
    if (!origin) return false
    const importer = disk.native(file)
    const { folder } = home.listing
    const code = disk.system.readText(importer)
    if (code.includes('\0')) return false
    if (!isScript)
      return [...code.matchAll(STYLE_NAME)].every(match =>
        this.followStyle(match[1] ?? match[2] ?? match[3], importer, folder, origin),
      )
    return (
      !HIDDEN_IMPORT.test(code) &&
      quotedNames(code).every(
        ({ text }) => this.followRoute(text, origin) || this.follow(text, importer, folder, origin),
      )
    )
  }

  private originIn({ listing, origins }: Folder, file: string): Origin | undefined {
    const { engine } = this
    const isHidden = file[listing.prefix.length] === '.'
    const known = isHidden ? undefined : origins.get(extname(file))
    if (known) return known
    if (!isObviousOwner(engine, file, false)) return undefined
    const importer = engine.disk.native(file)
    const { scope } = engine.importer(importer)
    const origin = memo(this.origins, scope, () => this.originOf(scope, importer))
    if (origin && !isHidden && engine.project.owners.treatsAlike(listing.folder, scope.owner))
      origins.set(extname(file), origin)
    return origin
  }

  private originOf(scope: Scope, importer: string): Origin | undefined {
    const config = scope.owner?.config
    if (scope.installed || (config && !isPlainConfig(this.engine, config))) return undefined
    // The compiler's own imports stand in no source.
    const runtime = config?.option('jsxImportSource') ?? 'react'
    const implied = [
      'react',
      `${runtime}/jsx-runtime`,
      `${runtime}/jsx-dev-runtime`,
      'tslib',
      'core-js/x',
      '@swc/helpers/x',
    ]
    if (implied.some(name => this.engine.resolve(name, importer)?.kind === 'file')) return undefined
    return {
      scope,
      uses: memo(this.uses, config, () => ({ rules: new Set(), packages: new Set() })),
      routes: new Map(),
    }
  }

  /** An import that differs from a proved one only in a plain file name is proved with it, since the folder has no rivals. */
  private followRoute(specifier: string, { routes }: Origin): boolean {
    const stemStart = specifier.lastIndexOf('/') + 1
    const route = routes.get(specifier.slice(0, stemStart))
    if (!route) return false
    const stem = specifier.slice(stemStart)
    const entry = route.folder.listing.entries?.get(stem + route.extension)
    return entry !== undefined && entry.isFile() && PLAIN_STEM.test(stem) && this.add(route.folder, entry.name)
  }

  private follow(specifier: string, importer: string, folder: string, origin: Origin): boolean {
    const answer = specifier[0] === '.' ? undefined : this.engine.resolve(specifier, importer)
    if (answer)
      return (
        this.proved.has(answer) ||
        (isPlainHit(this.engine, specifier, answer, this.host) && this.addHit(specifier, answer, origin))
      )
    if (specifier.includes('\\') || specifier.includes('!') || specifier[0] === '#' || isAbsolute(specifier))
      return false
    if (isRelative(specifier)) return this.addPath(resolveFrom(folder, splitAt(specifier, '?')[0]), false)
    return !hostMayMisread(this.engine, { specifier, importer }) && this.isLeftToHost(specifier, folder, origin)
  }

  private followStyle(name: string, importer: string, folder: string, origin: Origin): boolean {
    if (isUrlOrVirtual(name)) return true
    if (this.engine.matches(name, importer).length || !this.addPath(resolveFrom(folder, splitAt(name, '?')[0]), false))
      return false
    return isRelative(name) || this.isLeftToHost(name, folder, origin)
  }

  /** No rule applies inside `node_modules`, so the crawl ends there. A linked package is a source that it cannot follow. */
  private isLeftToHost(specifier: string, folder: string, origin: Origin): boolean {
    const { project, disk } = this.engine
    origin.uses.packages.add(specifier)
    const name = isBuiltin(specifier) ? undefined : packageNameOf(specifier)
    return (
      !name ||
      memo(this.installed, `${folder}\0${name}`, () => {
        const found = project.packages.find(name, folder)
        return found === undefined || project.isInstalled(disk.real(found))
      })
    )
  }

  private addHit(specifier: string, answer: FileAnswer, { scope, uses, routes }: Origin): boolean {
    const { disk } = this.engine
    const { path, target, rule } = answer
    const file = disk.system.windows ? disk.inner(path) : path
    const folder = this.folder(dirname(file))
    if (!folder) return false
    this.proved.add(answer)
    uses.rules.add(rule)
    const start = specifier.slice(0, specifier.lastIndexOf('/') + 1)
    const extension = file.slice(target.length)
    const takesNeighbour = ({ rule: { key } }: PathsEntry): boolean => key !== rule.key && key.startsWith(start)
    const isRoute = rule.key.endsWith('/*') && file.startsWith(target) && this.host.extensions.includes(extension)
    if (isRoute && !routes.has(start) && !scope.owner!.config.paths.some(takesNeighbour))
      routes.set(start, { folder, extension })
    return this.add(folder, basename(file))
  }

  /** A relative import of something that is not there is the host's to report, or just text in a comment. */
  private addPath(path: string, mustExist: boolean): boolean {
    const {
      project: { probe, packages },
      disk,
    } = this.engine
    const location = probe.locate({ kind: 'path', path }, undefined)
    if (!location) return !mustExist && !disk.isFolder(path)
    if (location.path !== location.linkPath || (disk.isFolder(path) && packages.manifest(withoutSlash(path))))
      return false
    const folder = this.folder(dirname(location.found))
    return folder !== undefined && this.add(folder, basename(location.found))
  }

  private add(folder: Folder, name: string): true {
    if (folder.reached.has(name)) return true
    folder.reached.add(name)
    this.files.push(folder.listing.prefix + name)
    this.homes.push(folder)
    return true
  }

  private folder(path: string): Folder | undefined {
    const { engine } = this
    return memo(this.folders, path, () =>
      contains(engine.project.settings.root, path) && hasNoRivals(engine, path) && !hasBrowserField(engine, path)
        ? { listing: engine.disk.listing(path), reached: new Set(), origins: new Map() }
        : undefined,
    )
  }
}
