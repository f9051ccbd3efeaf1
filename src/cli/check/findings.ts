// Findings as data. Their words are in wording.ts.
import type { Place, Warning } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Rule } from '../../core/index.ts'

/** Users' scripts rely on these codes, so none may be renamed. */
export const SEVERITIES = {
  'unresolved-import': 'error',
  'invalid-pattern': 'error',
  'case-mismatch': 'error',
  'unsupported-alias': 'error',
  'missing-target': 'warning',
  'undeclared-alias': 'warning',
  'leftover-alias': 'warning',
  'missing-package': 'warning',
  'unused-alias': 'warning',
  'hides-package': 'warning',
  'conflicting-sources': 'warning',
  'deprecated-base-url': 'warning',
  'missing-config': 'warning',
  'skipped-file': 'warning',
} as const

export type Code = keyof typeof SEVERITIES

export type Fix =
  | { kind: 'other-specifier'; specifier: string }
  | { kind: 'doubled-extension'; specifier: string; extension: string; rule: Rule }
  | { kind: 'doubled-folder'; baseUrl: string; written: string; target: string }
  | { kind: 'redeclare'; key: string; targets: readonly string[]; source: Rule['source'] }
  | { kind: 'declare'; key: string; target: string; config: Path | undefined }
  | { kind: 'add-stars'; rule: Rule }
  | { kind: 'start-using'; specifier: string; canMigrate: boolean }
  | { kind: 'move-leftover'; key: string }
  | { kind: 'similar-file'; file: Path }

export type PatternFault =
  | 'underscore'
  | 'star-in-target-only'
  | 'star-in-key-only'
  | 'no-star'
  | 'no-hash'
  | 'many-stars'
  | 'no-dot'
  | 'regular-expression'
  | 'not-inside-package'

export type Problem =
  | { code: 'unresolved-import'; specifier: string; rule?: Rule; aim?: Path; fix?: Fix }
  | { code: 'case-mismatch'; specifier: string; file: Path; fix?: Fix }
  | { code: 'invalid-pattern'; fault: PatternFault; rule: Rule; fix?: Fix }
  | { code: 'unsupported-alias'; specifier: string; call: string; relativePath: string }
  | { code: 'missing-target'; name: string; path: Path; fix?: Fix }
  | { code: 'undeclared-alias'; specifier: string; isSelfName?: boolean; fix?: Fix }
  | { code: 'leftover-alias'; key: string }
  | { code: 'missing-package'; rule: Rule; target: string }
  | { code: 'unused-alias' | 'deprecated-base-url'; rule: Rule; fix?: Fix }
  | { code: 'hides-package'; rule: Rule; name: string }
  | { code: 'conflicting-sources'; rule: Rule; other: Rule }
  | { code: 'skipped-file'; cause: string; isNamed?: boolean }
  | { code: Exclude<Warning['code'], 'forgotten-star'>; message: string }

export type Finding = Problem & { place: Place }
