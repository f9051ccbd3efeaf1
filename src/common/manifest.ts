import type { JsonFile } from './json.ts'
import type { Path } from './paths.ts'
import { isObject } from './json.ts'

/** A package.json. */
export interface Manifest extends JsonFile {
  folder: Path
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'] as const

export type DependencyField = (typeof DEPENDENCY_FIELDS)[number]

/** The names of the packages that a package.json depends on, in all of its lists or in the given ones. */
export function dependenciesIn(
  manifest: Manifest | undefined,
  fields: readonly DependencyField[] = DEPENDENCY_FIELDS,
): string[] {
  return fields
    .map(field => manifest?.data[field])
    .filter(isObject)
    .flatMap(Object.keys)
}

/** The first list of a package.json that names a dependency. */
export const fieldListing = (manifest: Manifest, name: string): DependencyField | undefined =>
  DEPENDENCY_FIELDS.find(field => dependenciesIn(manifest, [field]).includes(name))

/** Every string in a value such as `exports` or `bin`, at any depth. */
export function stringsIn(value: unknown): string[] {
  if (typeof value === 'string') return [value]
  return typeof value === 'object' && value ? Object.values(value).flatMap(stringsIn) : []
}

/** The names of the conditions in `imports` or `exports`, or in one entry of them. */
export function conditionsIn(value: unknown): string[] {
  if (typeof value !== 'object' || !value) return []
  const names = Array.isArray(value) ? [] : Object.keys(value).filter(key => key[0] !== '.' && key[0] !== '#')
  return [...names, ...Object.values(value).flatMap(conditionsIn)]
}
