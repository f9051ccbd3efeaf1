// Rolldown, Vite's build and esbuild read tsconfig themselves after we decline, and answer by other rules:
// they take the nearest config, fall to `baseUrl` after a miss, or load a declaration file.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Owner } from '../../core/tsconfig/owners.ts'
import type { ImportRequest } from './import-request.ts'
import type { Session } from './session.ts'
import { unlessBroken } from '../../core/diagnostics/errors.ts'
import { basename, dirname, isAbsolute, join, withForwardSlashes, withSlash } from '../../core/paths.ts'
import { isDeclaration } from '../../core/scripts.ts'
import { matchPaths } from '../../core/sources/tsconfig.ts'
import { isBare, splitAt } from '../../core/specifier.ts'

/** Whether the host could find a file through a tsconfig, for a specifier to which we have no answer. */
export function hostMayMisread(
  engine: Engine,
  { specifier, importer, requestType }: Omit<ImportRequest, 'conditions'>,
): boolean {
  const { path, scope } = engine.importer(importer)
  if (requestType || scope.installed || engine.project.settings.options.tsconfig !== undefined || !isBare(specifier))
    return false
  const [name] = splitAt(specifier, '?')
  return configsOfHosts(engine, path, scope.owner).some(config => leadsToFile(engine, config, name))
}

/** Hosts take the nearest config or the owner. For a file that TypeScript would not count, Rolldown looks further. */
function configsOfHosts({ project: { owners } }: Engine, file: string, owner: Owner | undefined): Config[] {
  const nearest = owners.nearestTo(dirname(file))
  const configs = nearest && nearest !== owner?.config ? [nearest] : []
  if (!owner) return configs
  configs.push(owner.config)
  if (owner.config.counts(file)) return configs
  // No answer of ours rests on a config further up, so a fault there is the host's to report.
  unlessBroken(() => {
    for (const config of owners.above(dirname(file))) {
      if (config.counts(file) && config.includes(file)) configs.push(config)
    }
  })
  return configs
}

function leadsToFile({ disk, project }: Engine, config: Config, name: string): boolean {
  // esbuild keeps what it inherited in spite of a `null`.
  if (['paths', 'baseUrl'].some(option => config.layers.compilerOptions.get(option)?.value === null)) return true
  const targets = matchPaths(config, name)?.targets.map(target => target.path) ?? []
  if (config.baseUrl) targets.push(join(config.baseUrl, name))
  return targets.some(
    path =>
      project.probe.find({ kind: 'path', path }, config.moduleSuffixes && [...config.moduleSuffixes, '']) ??
      (isDeclaration(path) && disk.file(dirname(path), basename(path))),
  )
}

/** Whether a file that the host found after our miss could have come from a tsconfig rather than from a package. */
export function mayComeFromTsconfig({ engine }: Session, file: string): boolean {
  if (!isAbsolute(withForwardSlashes(file))) return false
  const path = engine.disk.inner(engine.disk.splitQuery(file)[0])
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
