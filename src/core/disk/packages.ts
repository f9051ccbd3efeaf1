import type { Disk } from './disk.ts'
import type { JsonFile } from './json.ts'
import { parseJson } from './json.ts'
import { memo } from '../memo.ts'
import { ancestors, basename, dirname, withSlash } from '../paths.ts'

export interface Manifest extends JsonFile {
  folder: string
}

interface PnpApi {
  resolveToUnqualified: (name: string, issuer: string, options: { considerBuiltins: boolean }) => string | null
}

/** package.json files, and where packages are installed. */
export class Packages {
  private readonly manifests = new Map<string, Manifest | undefined>()
  private readonly scopes = new Map<string, string | undefined>()

  constructor(private readonly disk: Disk) {}

  manifest(folder: string): Manifest | undefined {
    return memo(this.manifests, folder, () => {
      const file = `${withSlash(folder)}package.json`
      const text = this.disk.config(file)
      return text === undefined ? undefined : { ...parseJson(text, this.disk.native(file)), folder }
    })
  }

  /** The nearest folder with a package.json, which is not parsed yet. */
  scopeOf(folder: string): string | undefined {
    return memo(this.scopes, folder, () => {
      if (basename(folder) === 'node_modules') return undefined
      if (this.disk.config(`${withSlash(folder)}package.json`) !== undefined) return folder
      return dirname(folder) === folder ? undefined : this.scopeOf(dirname(folder))
    })
  }

  nearest(folder: string): Manifest | undefined {
    const scope = this.scopeOf(folder)
    return scope === undefined ? undefined : this.manifest(scope)
  }

  /** The package.json that governs a file, given by its native path. */
  ofFile(file: string): Manifest | undefined {
    return this.nearest(dirname(this.disk.inner(file)))
  }

  /** The folder of the package that `from` gets under this name. Links are not followed. */
  find(name: string, from: string): string | undefined {
    const pnp = pnpApiFor(this.disk.native(from))
    if (pnp) return this.findInPnp(pnp, name, from)
    for (const folder of ancestors(from)) {
      const candidate = `${withSlash(folder)}node_modules/${name}`
      if (basename(folder) !== 'node_modules' && this.disk.hasFolder(candidate)) return candidate
    }
  }

  private findInPnp(pnp: PnpApi, name: string, from: string): string | undefined {
    try {
      const folder = pnp.resolveToUnqualified(name, this.disk.native(withSlash(from)), { considerBuiltins: false })
      return folder ? this.disk.inner(folder) : undefined
    } catch {
      // Yarn throws for a package that the issuer does not declare.
      return undefined
    }
  }
}

function pnpApiFor(folder: string): PnpApi | null | undefined {
  if (!process.versions.pnp) return undefined
  return (process.getBuiltinModule('node:module') as { findPnpApi?: (path: string) => PnpApi | null }).findPnpApi?.(
    `${folder}/`,
  )
}
