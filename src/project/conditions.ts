import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { isObject } from '../common/json.ts'
import { packageNameOf } from '../common/specifier.ts'
import { IMPORT, manifestOf, subpathMapOf } from '../core/index.ts'

/** The conditions for the values of `--conditions`. */
export function conditionsFrom(flag: readonly string[] = []): readonly string[] {
  const names = flag.flatMap(value => value.split(','))
  return names.includes('require') ? names : [...names, ...IMPORT]
}

/**
 * The targets that package.json has for a specifier, without looking for files. Unlike the matcher, this accepts the
 * condition `types`.
 */
export function subpathTargets(
  engine: Engine,
  specifier: string,
  importer: Path,
  conditions: readonly string[],
): { folder: Path; value: unknown; targets: string[] } | undefined {
  const manifest = manifestOf(engine, importer)
  const name = packageNameOf(specifier)
  const isOwnName = name !== undefined && name === manifest?.data.name
  if (!manifest || !(specifier[0] === '#' || isOwnName)) return undefined
  const map = subpathMapOf(manifest, name ? 'exports' : 'imports')
  const match = map.match(name ? `.${specifier.slice(name.length)}` : specifier, conditions)
  return match && { folder: manifest.folder, value: map.entries[match.key], targets: match.targets }
}

/**
 * `base`, then one list of conditions for each branch that package.json has for the specifier. The host is unknown
 * here, so any may apply.
 */
export function everyBranch(
  engine: Engine,
  specifier: string,
  importer: Path,
  base: readonly string[],
): (readonly string[])[] {
  const entry = subpathTargets(engine, specifier, importer, base)?.value
  const branches = branchesOf(entry).filter(names => names.length)
  const namesModuleSystem = (names: string[]): boolean => names.includes('require') || names.includes('import')
  return [base, ...branches.map(names => (namesModuleSystem(names) ? names : [...names, ...base]))]
}

function branchesOf(value: unknown): string[][] {
  if (Array.isArray(value)) return value.flatMap(branchesOf)
  if (!isObject(value)) return [[]]
  return Object.entries(value).flatMap(([name, inner]) =>
    branchesOf(inner).map(rest => (name === 'default' ? rest : [name, ...rest])),
  )
}
