import type { Format } from './table.ts'
import { isAbsolute, showFrom, toNative, toPath, withForwardSlashes } from '../../common/paths.ts'
import { moduleNameMapper } from '../../emit/tables/jest-mapper.ts'

/** Jest's format. The mapper itself warns on stderr about what it cannot express. */
export const jest: Format = table => {
  const { workspace, engine, config, isForOneImporter } = table
  const tsconfig = isForOneImporter || workspace.options.project ? config?.path : undefined
  const portable = (target: string): string => {
    if (!isAbsolute(withForwardSlashes(target))) return target
    const path = showFrom(workspace.root, toPath(target))
    // A path on another drive stays absolute.
    return isAbsolute(path) ? path : `<rootDir>/${path}`
  }
  const mapper = moduleNameMapper({ root: toNative(engine.root), ...(tsconfig && { tsconfig: toNative(tsconfig) }) })
  const entries = Object.entries(mapper).map(([expression, targets]) => [
    expression,
    Array.isArray(targets) ? targets.map(portable) : portable(targets),
  ])
  return JSON.stringify({ moduleNameMapper: Object.fromEntries(entries) }, null, 2)
}
