import type { Format } from './table.ts'
import { isAbsolute, withForwardSlashes } from '../../core/paths.ts'
import { moduleNameMapper } from '../../tools/jest/mapper.ts'
import { fromRoot } from './table.ts'

/** The mapper says on stderr, by itself, what it cannot hold. */
export const jest: Format = table => {
  const {
    workspace: { disk, options },
    engine,
    config,
    isForOneImporter,
  } = table
  const tsconfig = isForOneImporter || options.project ? config?.path : undefined
  const portable = (target: string): string =>
    isAbsolute(withForwardSlashes(target))
      ? `<rootDir>/${fromRoot(table, disk.inner(target)).replace(/^\.\//, '')}`
      : target
  const entries = Object.entries(moduleNameMapper({ root: engine.root, ...(tsconfig && { tsconfig }) })).map(
    ([expression, targets]) => [expression, Array.isArray(targets) ? targets.map(portable) : portable(targets)],
  )
  return JSON.stringify({ moduleNameMapper: Object.fromEntries(entries) }, null, 2)
}
