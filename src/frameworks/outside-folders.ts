import type { Engine } from '../core/engine.ts'
import { contains } from '../core/paths.ts'
import { reachableImporters, targetFolders } from '../emit/tables/importers.ts'

function isOutside({ project, disk }: Engine, folder: string): boolean {
  return !contains(project.settings.root, folder) && !project.isInstalled(folder) && disk.isFolder(folder)
}

/** The folders beyond the root that aliases lead to: the app's, and those of the packages that it reaches. */
export function outsideTargets(engine: Engine): string[] {
  const folders = reachableImporters(engine).flatMap(importer => targetFolders(engine, importer))
  return [...new Set(folders)].filter(folder => isOutside(engine, folder))
}

/** Whether an alias or a linked workspace package leads beyond the root. */
export function hasOutsideSources(engine: Engine): boolean {
  const { root } = engine.project.settings
  return reachableImporters(engine).some(importer => !contains(root, importer)) || outsideTargets(engine).length > 0
}
