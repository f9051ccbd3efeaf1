import type { Place } from './diagnostics/errors.ts'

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
  path: string
  /** The name as written comes before its TypeScript source. */
  literal?: boolean
  /** With `literal`: no other extension stands in for the written one. */
  exact?: boolean
  /** A further test that the file found must pass. */
  only?: (file: string) => boolean
  query?: string
}

/** Where a rule points, before the disk is asked. Paths are in the core's spelling. */
export type Target = PathTarget | { kind: 'package'; request: string; from: string } | { kind: 'url'; url: string }

export interface Match {
  rule: Rule
  targets: Target[]
  /** The rule forbids the specifier, so neither a later rule nor the host may answer. */
  blocks?: boolean
}

/** Paths in answers are native. `query` holds the `?query` and `#hash` to put back. */
export interface FileAnswer {
  kind: 'file'
  rule: Rule
  path: string
  /** The path before links are followed. */
  linkPath: string
  /** The target that led here, in the core's spelling. */
  target: string
  query: string
}

/** The host resolves `request` as if the folder `from` asked. */
export interface PackageAnswer {
  kind: 'package'
  rule: Rule
  request: string
  from: string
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
}

export type Answer = FileAnswer | PackageAnswer | ExternalAnswer | MissAnswer
