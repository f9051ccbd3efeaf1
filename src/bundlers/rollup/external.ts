// The `external` option of Rollup, Rolldown and Vite.
import type { ExternalOption, InputOptions, PartialResolvedId, Plugin, ResolvedId } from 'rollup'
import { NAME } from '../../common/errors.ts'
import { isBare } from '../../common/specifier.ts'
import { fileIdOf } from '../shared/importers.ts'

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

const IS_TWIN = `${NAME}:external`

/**
 * An external result that stays as the host decided it for the relative import. With `true`, the host would decide
 * again by the alias, and write a file's absolute path (`makeAbsoluteExternalsRelative` in Rollup's options).
 */
export function asExternalTwin(found: ResolvedId): ResolvedId {
  if (found.external !== true || fileIdOf(found.id) === undefined) return found
  return { ...found, external: 'relative', meta: { ...found.meta, [IS_TWIN]: true } } as PartialResolvedId as ResolvedId
}

/** @rollup/plugin-commonjs passes our result on, and Rollup then decides again. So this plugin wraps that one. */
const keepsTwins: Plugin = {
  name: IS_TWIN,
  resolveId: {
    order: 'pre',
    async handler(source, importer, options) {
      const found = isBare(source) ? await this.resolve(source, importer, { ...options, skipSelf: true }) : null
      return found?.meta[IS_TWIN] ? { ...found, external: 'relative' } : found
    },
  },
}

/** The options, with the plugin above if the build needs it. */
export function withExternalTwins(input: InputOptions): InputOptions {
  const plugins = [input.plugins].flat() as (Plugin | undefined)[]
  const has = (name: string): boolean => plugins.some(plugin => plugin?.name === name)
  const isNeeded = has('commonjs') && !has(IS_TWIN) && externalsForPaths(input.external).length > 0
  return isNeeded ? { ...input, plugins: [keepsTwins, ...plugins] } : input
}
