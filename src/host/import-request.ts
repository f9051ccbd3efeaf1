import type { Path } from '../common/paths.ts'
import type { Engine, LookupType } from '../core/index.ts'
import { dirname } from '../common/paths.ts'
import { packageNameOf } from '../common/specifier.ts'
import { IMPORT, REQUIRE } from '../core/index.ts'

/** One import, as a host asks about it. */
export interface ImportRequest {
  specifier: string
  /** The importing file, without its query. Links are not followed. */
  importer: Path
  conditions: readonly string[]
  requestType?: LookupType
  /** Whether one of the host's aliases matches too, and would give the app's file. */
  overridesHostAlias?: boolean
}

export const conditionsOf = ({ isRequire }: { isRequire: boolean }): readonly string[] => (isRequire ? REQUIRE : IMPORT)

/** The request for a specifier that was found in the importer's text. */
export function importRequestOf(specifier: { text: string; isRequire: boolean }, importer: Path): ImportRequest {
  return { specifier: specifier.text, importer, conditions: conditionsOf(specifier) }
}

/** Whether the specifier starts with the name of a package that the importer can find. */
export function isInstalledName(
  engine: Engine,
  { specifier, importer }: Pick<ImportRequest, 'specifier' | 'importer'>,
): boolean {
  const name = packageNameOf(specifier)
  return name !== undefined && engine.packages.find(name, dirname(engine.importer(importer).path)) !== undefined
}
