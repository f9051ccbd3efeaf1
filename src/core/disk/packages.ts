import type { Packages } from '../../common/files.ts'
import type { Manifest } from '../../common/manifest.ts'
import type { NativePath, Path } from '../../common/paths.ts'
import type { Disk } from './disk.ts'
import { parseJson } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { ancestors, basename, childOf, dirname, toNative, toPath, withSlash } from '../../common/paths.ts'

interface PnpApi {
  resolveToUnqualified: (name: string, issuer: string, options: { considerBuiltins: boolean }) => string | null
}

export class PackageStore implements Packages {
  private readonly manifests = new Map<string, Manifest | undefined>()
  private readonly scopes = new Map<string, Path | undefined>()

  constructor(private readonly disk: Disk) {}

  manifest(folder: Path): Manifest | undefined {
    return memo(this.manifests, folder, () => {
      const file = childOf(folder, 'package.json')
      const text = this.disk.config(file)
      return text === undefined ? undefined : { ...parseJson(text, file), folder }
    })
  }

  scopeOf(folder: Path): Path | undefined {
    return memo(this.scopes, folder, () => {
      if (basename(folder) === 'node_modules') return undefined
      if (this.disk.config(childOf(folder, 'package.json')) !== undefined) return folder
      return dirname(folder) === folder ? undefined : this.scopeOf(dirname(folder))
    })
  }

  nearest(folder: Path): Manifest | undefined {
    const scope = this.scopeOf(folder)
    return scope === undefined ? undefined : this.manifest(scope)
  }

  find(name: string, from: Path): Path | undefined {
    const pnp = pnpApiFor(toNative(from))
    if (pnp) return this.findInPnp(pnp, name, from)
    for (const folder of ancestors(from)) {
      const candidate = childOf(folder, `node_modules/${name}`)
      if (basename(folder) !== 'node_modules' && this.disk.hasFolder(candidate)) return candidate
    }
  }

  private findInPnp(pnp: PnpApi, name: string, from: Path): Path | undefined {
    try {
      const folder = pnp.resolveToUnqualified(name, toNative(withSlash(from)), { considerBuiltins: false })
      return folder ? toPath(folder) : undefined
    } catch {
      // Yarn throws for a package that the issuer does not declare.
      return undefined
    }
  }
}

function pnpApiFor(folder: NativePath): PnpApi | null | undefined {
  if (!process.versions.pnp) return undefined
  return (process.getBuiltinModule('node:module') as { findPnpApi?: (path: string) => PnpApi | null }).findPnpApi?.(
    `${folder}/`,
  )
}
