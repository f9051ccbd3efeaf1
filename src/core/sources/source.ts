import type { Project } from '../project.ts'
import type { Purpose } from '../purposes.ts'
import type { Scope } from '../scopes.ts'
import type { Match } from '../types.ts'

export interface Lookup {
  /** Without its query. */
  specifier: string
  /** The importer's real path. An answer that is cached for the scope must not depend on it. */
  importer: string
  /** Absent for a script. */
  purpose: Purpose | undefined
  scope: Scope
  project: Project
  /** Calling this marks the answer as one that depends on the conditions. */
  conditions: () => readonly string[]
  /** Whether a key of the importer's own has matched so far. */
  keyMatched: boolean
}

/** One place where aliases are declared. It says what matches and where that points, without looking for files. */
export type Source = (lookup: Lookup) => Match | undefined
