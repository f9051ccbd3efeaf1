import type { Format } from './table.ts'
import { isAbsolute, withForwardSlashes } from '../../core/paths.ts'
import { moduleNameMapper } from '../../tools/jest/mapper.ts'
import { withoutDotSlash } from '../project/workspace.ts'
import { fromRoot } from './table.ts'

/** The mapper says on stderr, by itself, what it cannot hold. */
export const jest: Format = table => {
  const { workspace, engine, config, isForOneImporter } = table
  const tsconfig = isForOneImporter || workspace.options.project ? config?.path : undefined
  const portable = (target: string): string => {
    if (!isAbsolute(withForwardSlashes(target))) return target
    return `<rootDir>/${withoutDotSlash(fromRoot(table, workspace.disk.inner(target)))}`
  }
  const mapper = moduleNameMapper({ root: engine.root, ...(tsconfig && { tsconfig }) })
  const entries = Object.entries(mapper).map(([expression, targets]) => [
    expression,
    Array.isArray(targets) ? targets.map(portable) : portable(targets),
  ])
  return JSON.stringify({ moduleNameMapper: Object.fromEntries(entries) }, null, 2)
}
