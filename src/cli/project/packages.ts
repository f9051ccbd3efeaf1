import type { Engine } from '../../core/engine.ts'
import { isObject } from '../../core/disk/json.ts'
import { ancestors, dirname } from '../../core/paths.ts'
import { isBuiltin, packageNameOf } from '../../core/specifier.ts'

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies']

/** Those of every package.json above the file, since a workspace shares its root's. */
export function dependenciesOf({ project }: Engine, file: string): string[] {
  const manifests = [...ancestors(dirname(file))].flatMap(folder => project.packages.manifest(folder) ?? [])
  return manifests.flatMap(({ data }) =>
    DEPENDENCY_FIELDS.map(field => data[field])
      .filter(isObject)
      .flatMap(Object.keys),
  )
}

/** Whether a host would take the specifier as a package. A declared one counts, so that commands work before an install. */
export function namesPackage(engine: Engine, specifier: string, importer: string): boolean {
  const name = packageNameOf(specifier)
  if (!name) return false
  return (
    isBuiltin(specifier) ||
    engine.project.packages.find(name, dirname(importer)) !== undefined ||
    dependenciesOf(engine, importer).includes(name)
  )
}
