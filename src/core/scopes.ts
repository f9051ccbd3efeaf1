import type { Project } from './project.ts'
import type { Owner } from './tsconfig/owners.ts'
import type { Answer } from './types.ts'
import { memo } from './memo.ts'
import { contains, dirname } from './paths.ts'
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

export class Scopes {
  private readonly importers = new Map<string, Importer>()
  private readonly scopes = new Map<string, Scope>()

  constructor(private readonly project: Project) {}

  importer(id: string): Importer {
    let importer = this.importers.get(id)
    if (!importer) {
      const path = this.realPathOf(id)
      this.importers.set(id, importer = { path, scope: this.scopeOf(path) })
    }
    return importer
  }

  private realPathOf(id: string): string {
    const { disk } = this.project
    let path = disk.inner(id)
    if (path.includes('?')) {
      // The query starts at the first `?` that is not part of a folder's name.
      const folder = [...path.matchAll(/\?[^/]*(?=\/)/g)].map(match => path.slice(0, match.index + match[0].length)).findLast(start => disk.isFolder(start)) ?? ''
      path = folder + splitAt(path.slice(folder.length), '?')[0]
    }
    // An installed file's folder need not be listed: whether it is a link is all that matters.
    return this.project.isInstalled(disk.real(dirname(path))) ? path : disk.realFile(path)
  }

  private scopeOf(path: string): Scope {
    const { owners, packages, settings, importMap } = this.project
    const folder = dirname(path)
    if (this.project.isInstalled(path)) return memo(this.scopes, '', () => ({ installed: true, importMapScopes: [], answers: new Map() }))
    const owner = owners.of(path)
    const outDir = owner?.reason === 'output' ? [owner.config.outDir, owner.config.declarationDir].filter(out => out && contains(out, path)).sort().at(-1) : undefined
    const packageFolder = packages.scopeOf(folder)
    const outsideFolder = contains(settings.root, folder) ? undefined : folder
    const importMapScopes = importMap?.scopesOf(path) ?? []
    const key = `${owner?.config.path}\0${owner?.reason}\0${outDir}\0${packageFolder}\0${outsideFolder}\0${importMapScopes.join('\0')}`
    return memo(this.scopes, key, () => ({ installed: false, owner, outDir, packageFolder, outsideFolder, importMapScopes, answers: new Map() }))
  }
}
