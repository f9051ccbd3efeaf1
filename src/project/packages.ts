import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { dependenciesIn } from '../common/manifest.ts'
import { ancestors, dirname } from '../common/paths.ts'
import { isBuiltin, packageNameOf } from '../common/specifier.ts'

/** The dependencies of every package.json above a file, since a workspace shares those of its root. */
export function dependenciesOf(engine: Engine, file: Path): string[] {
  const manifests = [...ancestors(dirname(file))].flatMap(folder => engine.packages.manifest(folder) ?? [])
  return manifests.flatMap(manifest => dependenciesIn(manifest))
}

/**
 * Whether a host would treat the specifier as a package. A declared package counts, so that commands work before an
 * install.
 */
export function namesPackage(engine: Engine, specifier: string, importer: Path): boolean {
  const name = packageNameOf(specifier)
  if (!name) return false
  return (
    isBuiltin(specifier) ||
    engine.packages.find(name, dirname(importer)) !== undefined ||
    dependenciesOf(engine, importer).includes(name)
  )
}
