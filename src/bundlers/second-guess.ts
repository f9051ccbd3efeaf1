// Rolldown, Vite's build and esbuild read tsconfig themselves after we decline, and answer by other rules:
// they take the nearest config, fall to `baseUrl` after a miss, or load a declaration file.
import type { Question } from './ledger.ts'
import type { Session } from './session.ts'
import { dirname, isAbsolute, withForwardSlashes, withSlash } from '../core/paths.ts'
import { isDeclaration } from '../core/scripts.ts'
import { matchConfig } from '../core/sources/tsconfig.ts'
import { isBare, isBuiltin, splitAt } from '../core/specifier.ts'

/** Whether the host would apply a config that does not own the importer to a specifier that none of our rules match. */
export function hostMayMisread({ engine }: Session, { specifier, importer, purpose }: Question): boolean {
  const { path, scope } = engine.importer(importer)
  const { owners, settings, probe } = engine.project
  if (purpose || scope.installed || settings.options.tsconfig !== undefined || !isBare(specifier) || isBuiltin(specifier)) return false
  const nearest = owners.nearestTo(dirname(path))
  return nearest !== undefined && nearest !== scope.owner?.config && Boolean(matchConfig(nearest, splitAt(specifier, '?')[0])?.targets.some(target => probe.find(target)))
}

/** Whether a file that the host found after our miss could have come from a tsconfig rather than from a package. */
export function mayBeGuess({ engine }: Session, file: string): boolean {
  if (!isAbsolute(withForwardSlashes(file))) return false
  const path = engine.disk.inner(splitAt(file, '?')[0])
  return isDeclaration(path) || (!engine.project.isInstalled(path) && engine.disk.isFolder(dirname(path)))
}

/** A folder from which packages are found as from `folder`, but to which hosts apply no tsconfig. */
export function configFreeFolder({ engine: { disk } }: Session, folder: string): string {
  // Yarn's Plug'n'Play has no such folder.
  if (process.versions.pnp) return folder
  let current = disk.inner(folder)
  while (dirname(current) !== current && !disk.isFolder(`${withSlash(current)}node_modules`)) current = dirname(current)
  return disk.native(`${withSlash(current)}node_modules`)
}
