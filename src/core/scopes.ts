import type { Path } from '../common/paths.ts'
import type { Listing } from './disk/listing.ts'
import type { Project } from './project.ts'
import type { Owner } from './tsconfig/owners.ts'
import type { Answer } from './types.ts'
import { memo } from '../common/memo.ts'
import { basename, childOf, contains, dirname } from '../common/paths.ts'

/**
 * All that a bare specifier's answer depends on. Importers that agree on it share one scope, and so share their
 * answers.
 */
export interface Scope {
  /** Whether the importer is inside `node_modules`, where only the `alias` option applies. */
  installed: boolean
  owner?: Owner
  /** For built code, the output folder that contains it. */
  outDir?: Path
  packageFolder?: Path
  /** For an importer outside the root, a folder that sees the same packages as the importer's. */
  outsideFolder?: Path
  importMapScopes: readonly string[]
}

export interface CachingScope extends Scope {
  /** Cached answers by specifier, then by conditions if those matter. `null` means that no rule matches. */
  answers: Map<string, Answer | null | Map<string, Answer | undefined>>
}

export interface Importer {
  /** The importer's path, with links followed. */
  path: Path
  scope: Scope
}

export interface PlacedImporter extends Importer {
  scope: CachingScope
}

/** A folder whose files of one extension all get one scope. */
interface UniformFolder {
  listing: Listing
  scope: CachingScope
}

export class Scopes {
  private readonly importers = new Map<Path, PlacedImporter>()
  private readonly scopes = new Map<string, CachingScope>()
  private readonly uniformFolders = new Map<string, UniformFolder>()
  // The last importer is cached, since hosts ask about all of one file's imports in a row.
  private lastFile: Path | undefined
  private last: PlacedImporter | undefined

  constructor(private readonly project: Project) {}

  importer(file: Path): PlacedImporter {
    if (file === this.lastFile) return this.last!
    let importer = this.importers.get(file)
    if (!importer) {
      importer = this.place(file)
      this.importers.set(file, importer)
    }
    this.lastFile = file
    this.last = importer
    return importer
  }

  private place(file: Path): PlacedImporter {
    const { disk, owners, importMap } = this.project
    const nameStart = file.lastIndexOf('/') + 1
    const name = file.slice(nameStart)
    // Configs treat hidden files and declaration files differently from other files in the folder.
    const isSpecial = name[0] === '.' || name.includes('.d.')
    const key = isSpecial ? undefined : file.slice(0, nameStart) + name.slice(name.lastIndexOf('.'))
    const known = key === undefined ? undefined : this.uniformFolders.get(key)
    if (known?.listing.entries?.get(name)?.isFile()) return { path: known.listing.pathOf(name), scope: known.scope }

    const path = this.realPathOf(file)
    const scope = this.scopeOf(path)
    if (key === undefined || scope.installed || importMap) return { path, scope }
    const folder = dirname(path)
    const isNoLink = basename(path) === name && disk.real(dirname(file)) === folder
    if (isNoLink && owners.treatsAlike(folder, scope.owner))
      this.uniformFolders.set(key, { listing: disk.listing(folder), scope })
    return { path, scope }
  }

  private realPathOf(path: Path): Path {
    const { disk } = this.project

    // An installed file's folder need not be listed. It only matters whether the folder is a link.
    return this.project.isInstalled(disk.real(dirname(path))) ? path : disk.realFile(path)
  }

  private scopeOf(path: Path): CachingScope {
    const { owners, packages, settings, importMap } = this.project
    const folder = dirname(path)
    if (this.project.isInstalled(path))
      return memo(this.scopes, '', () => ({ installed: true, importMapScopes: [], answers: new Map() }))
    const owner = owners.of(path)
    const outDir = owner?.reason === 'output' ? outputFolderOf(path, owner) : undefined
    const packageFolder = packages.scopeOf(folder)
    const outsideFolder = contains(settings.root, folder) ? undefined : this.packageLookupStart(folder, packageFolder)
    const importMapScopes = importMap?.scopesOf(path) ?? []
    // In an output folder, answers depend on the importer's own folder.
    const builtFolder = outDir && folder
    const key = [owner?.config.path, owner?.reason, builtFolder, packageFolder, outsideFolder, ...importMapScopes].join(
      '\0',
    )
    return memo(this.scopes, key, () => ({
      installed: false,
      owner,
      outDir,
      packageFolder,
      outsideFolder,
      importMapScopes,
      answers: new Map(),
    }))
  }

  /** The highest folder in the package that sees the same packages, so that a package's folders share their answers. */
  private packageLookupStart(folder: Path, packageFolder: Path | undefined): Path {
    if (packageFolder === undefined) return folder
    let start = folder
    while (start !== packageFolder && !this.project.disk.isFolder(childOf(start, 'node_modules')))
      start = dirname(start)
    return start
  }
}

/** The output folder that contains a file. If one is inside the other, the inner one. */
function outputFolderOf(path: Path, { config }: Owner): Path | undefined {
  const holding = [config.outDir, config.declarationDir].filter(folder => folder && contains(folder, path))
  return holding.sort().at(-1)
}
