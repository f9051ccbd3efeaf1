import type { Place } from '../common/errors.ts'
import type { Path } from '../common/paths.ts'
import type { RequestType } from './request-types.ts'

/** Absent for a script's import. `declaration` is one from a declaration file. */
export type LookupType = RequestType | 'declaration'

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
  /** The key is a regular expression, from the `alias` option. */
  isExpression?: boolean
  /** As written. */
  targets: readonly string[]
  /** Nothing for a rule that stands in no file. */
  locate: () => Place | undefined
}

export interface PathTarget {
  kind: 'path'
  path: Path
  /** The name as written comes before its TypeScript source. */
  literal?: boolean
  /** With `literal`: no other extension stands in for the written one. */
  exact?: boolean
  /** A further test that the file found must pass. */
  only?: (file: Path) => boolean
  query?: string
  /** The key spelled out the specifier's query, so that is not put back. */
  takesQuery?: boolean
}

/** Where a rule points, before the disk is asked.  */
export type Target =
  PathTarget | { kind: 'package'; request: string; from: Path } | { kind: 'url'; url: string; takesQuery?: boolean }

export interface Match {
  rule: Rule
  targets: Target[]
  /** The rule forbids the specifier, so neither a later rule nor the host may answer. */
  blocks?: boolean
}

/** `query` holds the `?query` and `#hash` to put back. */
export interface FileAnswer {
  kind: 'file'
  rule: Rule
  /** With links followed. */
  path: Path
  /** The path before links are followed. */
  linkPath: Path
  /** The target that led here, uncompleted . */
  target: Path
  query: string
  /** Several files could be meant, so the host completes `target`. If it finds nothing, `path` stands. */
  isOpen: boolean
  /** The editor or our options chose the file, so no host is to complete `target` in another way. */
  isPinned: boolean
}

/** The host resolves `request` as if the folder `from` asked. */
export interface PackageAnswer {
  kind: 'package'
  rule: Rule
  request: string
  from: Path
  query: string
  /** Set when a path led into an installed package: the file that TypeScript reaches there. */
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
  /** Uncompleted . The host may have a virtual file there, or know another extension. */
  targets: { path: Path; query: string }[]
}

export type Answer = FileAnswer | PackageAnswer | ExternalAnswer | MissAnswer
