import type { LookupType } from '../../core/types.ts'

/** One import, as a host asks about it. */
export interface ImportRequest {
  specifier: string
  importer: string
  conditions: readonly string[]
  requestType?: LookupType
  /** One of the host's aliases matches too, and would give the app's file. */
  overridesHostAlias?: boolean
}
