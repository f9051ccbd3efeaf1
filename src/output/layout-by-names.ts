// Works out the layout of an output that was deployed without its sources. The compiler either kept the sources' folder
// (`dist/src/a.js`) or stripped it (`dist/a.js`), and the names in the output show which.
import type { Files, Packages } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Compilation } from './compilation.ts'
import { AliasError } from '../common/errors.ts'
import { dependenciesIn } from '../common/manifest.ts'
import {
  ancestors,
  append,
  basename,
  commonFolder,
  contains,
  dirname,
  join,
  move,
  relative,
  withSlash,
} from '../common/paths.ts'
import { isBuiltin, packageNameOf } from '../common/specifier.ts'
import { isPresent, scriptsIn } from './output-folder.ts'
import { aliasedFolders, includedFolders } from './source-folders.ts'

/**
 * The folders that may have been stripped if no config names one. Otherwise `dotenv/config` could be `dist/config.js`.
 */
const USUAL_SOURCE_FOLDERS = ['src', 'source', 'sources', 'lib', 'app', 'server']

const hasUsualName = (folder: Path): boolean => USUAL_SOURCE_FOLDERS.includes(basename(folder))

/** The import in the output whose target is being mapped. */
export interface BuiltImport {
  /** The importer's folder. */
  folder: Path
  /** The specifier, if it matched a rule that matches every package too. */
  bareName?: string
}

export class LayoutByNames {
  constructor(
    private readonly disk: Files,
    private readonly packages: Packages,
    private readonly config: Compilation,
    private readonly outDir: Path,
  ) {}

  emitted(source: Path, { folder = this.outDir, bareName }: Partial<BuiltImport> = {}): Path | undefined {
    const top = this.topFolderOf(source)
    const named = top && this.namedFolderOf(source, top)
    if (named && hasUsualName(named)) return this.belowFolder(source, named, folder)
    const sourceFolder = named ?? (top && top !== source && hasUsualName(top) ? top : undefined)
    const guess = sourceFolder ? this.belowFolder(source, sourceFolder, folder) : this.besideConfig(source)
    return guess && bareName && this.meansPackage(bareName, source, guess) ? undefined : guess
  }

  /** The highest folder above `sourceFolder` whose path down to it is repeated in the output. */
  rootThatKeeps(sourceFolder: Path): Path | undefined {
    const { disk, outDir } = this
    const above = [...ancestors(sourceFolder)].slice(1)
    // `dist/app` proves nothing if it is the output of `app/app`.
    const shows = (root: Path): boolean =>
      disk.isFolder(move(sourceFolder, root, outDir)) && !disk.isFolder(move(sourceFolder, root, sourceFolder))
    return above.findLast(shows)
  }

  private belowFolder(source: Path, sourceFolder: Path, importerFolder: Path): Path | undefined {
    const stripped = this.mayBeStripped(sourceFolder) ? move(source, sourceFolder, this.outDir) : undefined
    const holdsStripped = stripped !== undefined && this.holds(stripped)
    const keptRoot = this.rootThatKeeps(sourceFolder)
    if (keptRoot) {
      const keptFolder = move(sourceFolder, keptRoot, this.outDir)
      const kept = move(source, sourceFolder, keptFolder)
      if (this.isCopiedInto(keptFolder, importerFolder) && holdsStripped) throw this.twoBuilds(kept, stripped)
      return kept
    }
    const renamed = this.underOtherName(source, sourceFolder, importerFolder)
    if (renamed && holdsStripped) throw this.twoBuilds(renamed, stripped)
    return renamed ?? stripped
  }

  /**
   * Whether the compiler may have stripped this folder. It strips only one, so another package's `src/index.ts` is
   * never taken for `dist/index.js`.
   */
  private mayBeStripped(folder: Path): boolean {
    const { config } = this
    const included = includedFolders(config)
    if (!included.some(start => contains(start, folder) || contains(folder, start))) return false
    const top = this.topFolderOf(folder)
    if (!top || hasUsualName(top)) return true
    const otherTops = [...included, ...aliasedFolders(config)].flatMap(named => this.topFolderOf(named) ?? [])
    if (otherTops.some(hasUsualName)) return false
    // `packages/kit/src` holds another package's sources, unless `include` says that they are ours.
    return included.includes(folder) || !hasUsualName(folder)
  }

  /**
   * The first folder on the way to `source` that is not above the config: `src` for `./src/a`, `shared` for
   * `../shared/a`.
   */
  private topFolderOf(source: Path): Path | undefined {
    const base = commonFolder([this.config.folder, source])
    return [...ancestors(source)].find(folder => folder !== base && dirname(folder) === base)
  }

  /** The deepest folder that the config names and that contains `source`. The compiler may have started there. */
  private namedFolderOf(source: Path, top: Path): Path | undefined {
    for (const named of [includedFolders(this.config), aliasedFolders(this.config)]) {
      const common = commonFolder(named.filter(folder => contains(top, folder)))
      if (common && contains(common, source)) return common
    }
  }

  private besideConfig(source: Path): Path | undefined {
    const { config, outDir } = this
    const above = this.rootThatKeeps(config.folder)
    // If the project is deployed to `/app`, a `dist/app` beside other scripts is the output of a folder named `app`.
    const root = above && !scriptsIn(this.disk, outDir).length ? above : config.folder
    return contains(root, source) ? move(source, root, outDir) : undefined
  }

  /**
   * Whether a name means a package and not the guessed file. Under `baseUrl: "."`, `redis` is `dist/redis` if that was
   * built from `./redis`, but not if from `./src/redis`.
   */
  private meansPackage(specifier: string, source: Path, guess: Path): boolean {
    const { config } = this
    const name = packageNameOf(specifier)
    const keepsSources = this.rootThatKeeps(join(config.folder, 'src'))
    if (!name || keepsSources || !this.holds(guess)) return false
    // A project does not shadow a package that it depends on.
    if (isBuiltin(specifier) || this.dependsOn(name)) return true
    if (!this.packages.find(name, this.outDir)) return false
    if (!config.includes(append(source, '.ts'))) return true
    throw this.ambiguity(`${JSON.stringify(specifier)} may be the package or ${this.show(guess)}`)
  }

  /**
   * Finds the output of a project that was renamed: built as `dist/api/src` in a monorepo, and deployed to a folder
   * that is not named `api`.
   */
  private underOtherName(source: Path, sourceFolder: Path, importerFolder: Path): Path | undefined {
    const { config, outDir } = this
    if (!contains(config.folder, sourceFolder)) return undefined
    const ownFolder = [...ancestors(importerFolder)].findLast(
      folder => contains(outDir, folder) && contains(move(sourceFolder, config.folder, folder), importerFolder),
    )
    const emitted = ownFolder && move(source, config.folder, ownFolder)
    return emitted && this.holds(emitted) ? emitted : undefined
  }

  /**
   * Whether most scripts of the importer's folder are inside `keptFolder` too, as after two builds with different
   * layouts.
   */
  private isCopiedInto(keptFolder: Path, importerFolder: Path): boolean {
    if (contains(keptFolder, importerFolder)) return false
    const scripts = scriptsIn(this.disk, importerFolder)
    const copies = scriptsIn(this.disk, move(importerFolder, this.outDir, keptFolder))
    return scripts.filter(script => copies.includes(script)).length * 2 > scripts.length
  }

  private dependsOn(name: string): boolean {
    return dependenciesIn(this.packages.nearest(this.config.folder)).includes(name)
  }

  private holds(path: Path): boolean {
    return isPresent(this.disk, path)
  }

  private twoBuilds(one: Path, other: Path): AliasError {
    return this.ambiguity(`an alias may mean ${this.show(one)} or ${this.show(other)}`)
  }

  private ambiguity(cause: string): AliasError {
    return new AliasError(
      `Without the sources, the layout of ${this.show(withSlash(this.outDir))} is ambiguous: ${cause}. Set "rootDir" to the folder that was compiled.`,
      { file: this.config.path },
    )
  }

  private show(path: Path): string {
    return relative(this.config.folder, path)
  }
}
