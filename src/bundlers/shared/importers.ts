// Finds the file that an import comes from. Bundlers name it by an id or by a folder, and not at all for an entry.
import type { NativePath, Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { childOf, dirname, isAbsolute, resolveFrom, toPath, withForwardSlashes } from '../../common/paths.ts'
import { spelledFor, spelledForApp } from '../../host/spelling.ts'

/** A stand-in importer, for a request that comes with only a folder. */
export const fileIn = (folder: Path, extension = '.ts'): Path => childOf(folder, `_${extension}`)

/** The id without the `\0` that marks a plugin's module, if it names a file. */
export function fileIdOf(id: string | null | undefined): NativePath | undefined {
  const unmarked = id?.[0] === '\0' ? id.slice(1) : id
  return unmarked && (unmarked[0] === '/' || isAbsolute(withForwardSlashes(unmarked))) ? unmarked : undefined
}

/** The importer behind a module id. An entry or a virtual module counts as a source of the app. */
export function importerFor(engine: Engine, id: string | null | undefined): Path {
  const fileId = fileIdOf(id)
  return fileId ? engine.splitId(fileId)[0] : fileIn(engine.root)
}

/** A path as the host would spell its relative import from the module `id`. */
export function spelledForId(engine: Engine, id: string | null | undefined, path: Path): Path {
  const fileId = fileIdOf(id)
  return fileId ? spelledFor(engine, engine.splitId(fileId)[0], fileId, path) : spelledForApp(engine, path)
}

/**
 * The importer of a request that the host resolves from `folder`. It is the module `id` if that is in the folder, and
 * otherwise a stand-in.
 */
export function importerIn(engine: Engine, folder: NativePath, id: string | null | undefined): Path {
  if (!folder) return importerFor(engine, id)
  const path = toPath(folder)
  const named = fileIdOf(id) && importerFor(engine, id)
  return named && dirname(named) === path ? named : fileIn(path)
}

/** Whether an entry names a file. An entry such as `src/main.js` is a path, even if `baseUrl` would match it. */
export function isEntryFile(engine: Engine, specifier: string, workingFolder: NativePath = '.'): boolean {
  return engine.complete({ path: resolveFrom(toPath(workingFolder), specifier) }) !== undefined
}
