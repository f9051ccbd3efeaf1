import type { Listing } from './disk/listing.ts'
import type { Project } from './project.ts'
import type { Owner } from './tsconfig/owners.ts'
import type { Answer } from './types.ts'
import { memo } from './memo.ts'
import { basename, contains, dirname } from './paths.ts'
import { splitAt } from './specifier.ts'

/** All that a bare specifier's answer depends on. Importers that agree on it share one scope, and so its answers. */
export interface Scope {
  /** Inside `node_modules`, where only the `alias` option applies. */
  installed: boolean
  owner?: Owner
  /** For built code, the output folder that it lies in. */
  outDir?: string
  packageFolder?: string
  /** The importer's folder, when that is outside the root. */
  outsideFolder?: string
  importMapScopes: readonly string[]
  /** By specifier, then by conditions where those matter. `null` stands for "no rule". */
  answers: Map<string, Answer | null | Map<string, Answer | undefined>>
}

export interface Importer {
  /** Real, in the core's spelling, without a query. */
  path: string
  scope: Scope
}

/** A folder whose files of one extension all get one scope. */
interface UniformFolder {
  listing: Listing
  scope: Scope
}

export class Scopes {
  private readonly importers = new Map<string, Importer>()
  private readonly scopes = new Map<string, Scope>()
  private readonly uniformFolders = new Map<string, UniformFolder>()
  // Hosts ask about one importer's imports in a row.
  private lastId: string | undefined
  private last: Importer | undefined

  constructor(private readonly project: Project) {}

  importer(id: string): Importer {
    if (id === this.lastId) return this.last!
    let importer = this.importers.get(id)
    if (!importer) this.importers.set(id, (importer = this.place(id)))
    this.lastId = id
    return (this.last = importer)
  }

  private place(id: string): Importer {
    const { disk, owners, importMap } = this.project
    const nameStart = Math.max(id.lastIndexOf('/'), disk.system.windows ? id.lastIndexOf('\\') : -1) + 1
    const name = id.slice(nameStart)
    const key =
      name[0] === '.' || name.includes('.d.') ? undefined : id.slice(0, nameStart) + name.slice(name.lastIndexOf('.'))
    const known = key === undefined ? undefined : this.uniformFolders.get(key)
    if (known?.listing.entries?.get(name)?.isFile()) return { path: known.listing.prefix + name, scope: known.scope }

    const path = this.realPathOf(id)
    const scope = this.scopeOf(path)
    const folder = dirname(path)
    const isUniform =
      !scope.installed &&
      !importMap &&
      basename(path) === name &&
      disk.real(dirname(disk.inner(id))) === folder &&
      owners.treatsAlike(folder, scope.owner)
    if (key !== undefined && isUniform) this.uniformFolders.set(key, { listing: disk.listing(folder), scope })
    return { path, scope }
  }

  private realPathOf(id: string): string {
    const { disk } = this.project
    let path = disk.inner(id)
    if (path.includes('?')) {
      // The query starts at the first `?` that is not part of a folder's name.
      const folder =
        [...path.matchAll(/\?[^/]*(?=\/)/g)]
          .map(match => path.slice(0, match.index + match[0].length))
          .findLast(start => disk.isFolder(start)) ?? ''
      path = folder + splitAt(path.slice(folder.length), '?')[0]
    }
    // An installed file's folder need not be listed: whether it is a link is all that matters.
    return this.project.isInstalled(disk.real(dirname(path))) ? path : disk.realFile(path)
  }

  private scopeOf(path: string): Scope {
    const { owners, packages, settings, importMap } = this.project
    const folder = dirname(path)
    if (this.project.isInstalled(path))
      return memo(this.scopes, '', () => ({ installed: true, importMapScopes: [], answers: new Map() }))
    const owner = owners.of(path)
    const outDir =
      owner?.reason === 'output'
        ? [owner.config.outDir, owner.config.declarationDir]
            .filter(out => out && contains(out, path))
            .sort()
            .at(-1)
        : undefined
    const packageFolder = packages.scopeOf(folder)
    const outsideFolder = contains(settings.root, folder) ? undefined : folder
    const importMapScopes = importMap?.scopesOf(path) ?? []
    // The layout of an output is read from the importer's folder outward.
    const builtFolder = outDir && folder
    const key = `${owner?.config.path}\0${owner?.reason}\0${builtFolder}\0${packageFolder}\0${outsideFolder}\0${importMapScopes.join('\0')}`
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
}
