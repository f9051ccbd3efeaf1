import type { Place } from '../../core/diagnostics/errors.ts'
import type { Change } from '../../edit/replace.ts'
import type { Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'

/** Why an import or a key stays as it is. */
export type Cause =
  | 'unresolved'
  | 'differs'
  | 'ambiguous'
  | 'platform'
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
  /** Another file that is the cause. */
  see?: Place
}

export interface Left extends Reason {
  place: Place
  /** The specifier or the key. */
  name: string
}

export interface Plan {
  /** In an order that keeps the project working if only the first few are written. */
  changes: Change[]
  left: Left[]
  notes?: string[]
}

export type Migration = (workspace: Workspace, tree: Tree) => Plan
