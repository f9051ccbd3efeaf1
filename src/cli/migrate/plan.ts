import type { Place } from '../../common/errors.ts'
import type { ChangeSet } from '../../project/change-set.ts'
import type { ProjectIndex } from '../../project/project-index.ts'

/** Why an import or a key is not migrated. */
export type Cause =
  | 'unresolved'
  | 'differs'
  | 'ambiguous'
  | 'platform'
  | 'url-syntax'
  | 'computed'
  | 'lookup'
  | 'installed'
  | 'ts-extension'
  | 'catch-all'
  | 'fallbacks'
  | 'no-target'
  | 'no-package'
  | 'outside-package'
  | 'old-resolution'
  | 'not-editable'
  | 'still-used'
  | 'generated'
  | 'plain-node'
  | 'quoted-by-tool'
  | 'read-by-tool'
  | 'output'
  | 'runs-sources'

export interface Reason {
  cause: Cause
  /** Another file that causes it. */
  see?: Place
}

export interface Left extends Reason {
  place: Place
  /** The specifier or the key. */
  name: string
}

export interface Plan {
  /** The changes, in an order that keeps the project working if only the first few are written. */
  changes: ChangeSet
  left: Left[]
  notes?: string[]
}

export type Migration = (project: ProjectIndex) => Plan
