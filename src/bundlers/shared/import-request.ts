import type { LookupType } from '../../core/types.ts'

/** One import, as a host asks about it. */
export interface ImportRequest {
  specifier: string
  importer: string
  conditions: readonly string[]
  requestType?: LookupType
}
