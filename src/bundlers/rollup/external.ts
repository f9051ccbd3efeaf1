// The `external` option of Rollup, Rolldown and Vite.
import type { ExternalOption } from 'rollup'
import { isBare } from '../../common/specifier.ts'

export type ExternalTest = (id: string, importer: string | undefined, isResolved: boolean) => unknown

export function testsOf(external: ExternalOption | undefined): ExternalTest[] {
  return [external ?? []].flat().map(entry => {
    if (typeof entry === 'function') return entry
    return entry instanceof RegExp ? id => id.search(entry) >= 0 : id => id === entry
  })
}

/** The entries that could match a relative import or a file. A package's name cannot. */
export function externalsForPaths(external: unknown): ExternalTest[] {
  const entries = [external ?? []].flat().filter(entry => typeof entry !== 'string' || !isBare(entry))
  return testsOf(entries as ExternalOption)
}
