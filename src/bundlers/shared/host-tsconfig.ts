// Rolldown, Vite's build and esbuild read tsconfig themselves after we decline, and follow other rules. They take the
// nearest config, fall back to `baseUrl` after a miss, or load a declaration file.
import type { Path } from '../../common/paths.ts'
import type { Config, Engine, Owner } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import { unlessBroken } from '../../common/errors.ts'
import { childOf, dirname, isAbsolute, join, withForwardSlashes } from '../../common/paths.ts'
import { isDeclaration } from '../../common/scripts.ts'
import { isBare, splitAt } from '../../common/specifier.ts'
import { matchPaths } from '../../core/index.ts'

/** Whether the host could find a file through a tsconfig, for a specifier that we have no answer for. */
export function hostMayMisread(
  engine: Engine,
  { specifier, importer, requestType }: Omit<ImportRequest, 'conditions'>,
): boolean {
  const { path, scope } = engine.importer(importer)
  if (requestType || scope.installed || engine.options.tsconfig !== undefined || !isBare(specifier)) return false
  const [name] = splitAt(specifier, '?')
  return configsOfHosts(engine, path, scope.owner).some(config => leadsToFile(engine, config, name))
}

/**
 * The configs that a host may read for a file: the nearest, and the owner. For a file that TypeScript would not count,
 * Rolldown also looks further up.
 */
function configsOfHosts(engine: Engine, file: Path, owner: Owner | undefined): Config[] {
  const nearest = engine.configs.nearestTo(dirname(file))
  const configs = nearest && nearest !== owner?.config ? [nearest] : []
  if (!owner) return configs
  configs.push(owner.config)
  if (owner.config.counts(file)) return configs
  // Our answers do not depend on the configs further up, so if one is broken, the host reports it.
  unlessBroken(() => {
    for (const config of engine.configs.above(dirname(file))) {
      if (config.counts(file) && config.includes(file)) configs.push(config)
    }
  })
  return configs
}

function leadsToFile(engine: Engine, config: Config, name: string): boolean {
  // esbuild keeps an inherited `paths` or `baseUrl` even if the config sets it to `null`.
  if (['paths', 'baseUrl'].some(option => config.layers.compilerOptions.get(option)?.value === null)) return true
  const targets = matchPaths(config, name)?.targets.map(target => target.path) ?? []
  if (config.baseUrl) targets.push(join(config.baseUrl, name))
  return targets.some(
    path =>
      engine.complete({ path }, { suffixes: config.moduleSuffixes && [...config.moduleSuffixes, ''] }) ??
      (isDeclaration(path) && engine.disk.file(path)),
  )
}

/** Whether a file that the host found after our miss could have come from a tsconfig rather than from a package. */
export function mayComeFromTsconfig(engine: Engine, id: string): boolean {
  if (!isAbsolute(withForwardSlashes(id))) return false
  const [path] = engine.splitId(id)
  return isDeclaration(path) || (!engine.isInstalled(path) && engine.disk.isFolder(dirname(path)))
}

/** A folder that sees the same packages as `folder`, but to which hosts apply no tsconfig. */
export function configFreeFolder({ disk }: Engine, folder: Path): Path {
  // Yarn's Plug'n'Play has no such folder.
  if (process.versions.pnp) return folder
  let current = folder
  while (dirname(current) !== current && !disk.isFolder(childOf(current, 'node_modules'))) current = dirname(current)
  return childOf(current, 'node_modules')
}
