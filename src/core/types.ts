import type { Place } from '../common/errors.ts'
import type { Path } from '../common/paths.ts'
import type { RequestType } from './request-types.ts'

/** The type of a lookup that is not for a script. `declaration` is a lookup from a declaration file. */
export type LookupType = RequestType | 'declaration'

/**
 * Where a rule is declared.
 *
 * @example
 * explanation.steps.filter(({ source }) => source === 'paths')
 */
export type RuleSource =
  | 'alias'
  | 'importMap'
  | 'paths'
  | 'baseUrl'
  | 'imports'
  | 'exports'
  | 'selfName'
  | 'rootDirs'
  | 'moduleSuffixes'
  | 'appPackage'

export interface Rule {
  source: RuleSource
  key: string
  /** Whether the key is a regular expression, from the `alias` option. */
  isExpression?: boolean
  /** The targets as they are written. */
  targets: readonly string[]
  /** Where the rule is declared. Undefined if it is in no file. */
  locate: () => Place | undefined
}

export interface PathTarget {
  kind: 'path'
  path: Path
  /** Whether the name as written is tried before its TypeScript source. */
  literal?: boolean
  /** With `literal`: whether only the written extension is accepted. */
  exact?: boolean
  /** An extra test that the file must pass. */
  only?: (file: Path) => boolean
  query?: string
  /** Whether the key included the specifier's query. Then the query is not put back. */
  takesQuery?: boolean
}

/** Where a rule points, before the disk is asked.  */
export type Target =
  PathTarget | { kind: 'package'; request: string; from: Path } | { kind: 'url'; url: string; takesQuery?: boolean }

export interface Match {
  rule: Rule
  targets: Target[]
  /** Whether the rule forbids the specifier, so that neither a later rule nor the host may answer. */
  blocks?: boolean
}

/** An answer that is a file. `query` holds the `?query` and `#hash` to put back. */
export interface FileAnswer {
  kind: 'file'
  rule: Rule
  /** The file, with links followed. */
  path: Path
  /** The path before links are followed. */
  linkPath: Path
  /** The target that led here, before an extension or an index was added. */
  target: Path
  query: string
  /** Whether several files could be meant. Then the host completes `target`, and `path` is used if it finds nothing. */
  isOpen: boolean
  /** Whether the editor or our options chose the file. Then no host may complete `target` in another way. */
  isPinned: boolean
}

/** An answer that is a package. The host resolves `request` from the folder `from`. */
export interface PackageAnswer {
  kind: 'package'
  rule: Rule
  request: string
  from: Path
  query: string
  /** Set if a path led into an installed package: the file that TypeScript reaches there. */
  file?: FileAnswer
}

interface ExternalAnswer {
  kind: 'external'
  rule: Rule
  url: string
}

/** A rule matched and reached nothing. Unless `final`, the host may still find a package of that name. */
export interface MissAnswer {
  kind: 'missing'
  rule: Rule
  final: boolean
  /** The targets that were tried. The host may have a virtual file there, or know another extension. */
  targets: { path: Path; query: string }[]
}

export type Answer = FileAnswer | PackageAnswer | ExternalAnswer | MissAnswer
