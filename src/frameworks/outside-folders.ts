import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { contains } from '../common/paths.ts'
import { reachableImporters, targetFolders } from '../emit/tables/importers.ts'

function isOutside(engine: Engine, folder: Path): boolean {
  return !contains(engine.root, folder) && !engine.isInstalled(folder) && engine.disk.isFolder(folder)
}

/** The folders outside the root that aliases lead to: the app's, and those of the packages that it reaches. */
export function outsideTargets(engine: Engine): Path[] {
  const folders = reachableImporters(engine).flatMap(importer => targetFolders(engine, importer))
  return [...new Set(folders)].filter(folder => isOutside(engine, folder))
}

/** Whether an alias or a linked workspace package leads outside the root. */
export function hasOutsideSources(engine: Engine): boolean {
  const { root } = engine
  return reachableImporters(engine).some(importer => !contains(root, importer)) || outsideTargets(engine).length > 0
}
