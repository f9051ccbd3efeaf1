// A static table is built before any file is seen, so each set of rules is reached through a file that stands for it.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import { mappingsFor } from '../../core/sources/catalog.ts'
import { basename, contains, dirname, join, withoutSlash } from '../../core/paths.ts'

const USUAL_SOURCES = ['src/index.ts', 'index.ts', 'app/index.ts', 'lib/index.ts']
const PACKAGE_FILES = ['package.json', 'tsconfig.json', 'jsconfig.json']
/** The wildcards of `src/*.t?`. */
const WILDCARDS = /[*?]/g

/** A file, which need not exist, that gets the aliases of a folder's sources. */
function importerIn(engine: Engine, folder: string): string {
  const declaring = USUAL_SOURCES.map(name => join(folder, name)).flatMap(file => {
    const { owner } = engine.importer(file).scope
    return owner?.config.declaresAliases && owner.reason !== 'output' ? { file, owner } : []
  })
  const own = declaring.find(({ owner }) => owner.reason === 'includes' && contains(folder, owner.config.folder))
  return (own ?? declaring[0])?.file ?? join(folder, 'index.ts')
}

/** A file, which need not exist, that the config includes. */
function importerOf({ lists }: Config): string | undefined {
  if (!lists.include.length) return lists.files[0]
  const path = lists.include[0].replaceAll('**/', '').replace(WILDCARDS, 'x')
  return basename(path).includes('.') ? path : join(path, 'index.ts')
}

/** The workspace packages that a package links, by their real folders. */
function linkedFolders({ project, disk }: Engine, packageFolder: string): string[] {
  const { dependencies, devDependencies, peerDependencies } = project.packages.manifest(packageFolder)?.data ?? {}
  const isApp = contains(packageFolder, project.settings.root)
  const fields = [dependencies, peerDependencies, isApp ? devDependencies : undefined]
  return Object.keys(Object.assign({}, ...fields))
    .flatMap(name => project.packages.find(name, packageFolder) ?? [])
    .map(folder => disk.real(folder))
}

/** The folders that an importer's aliases lead to. A `*` that picks a package, as in `packages/*`, stands for each. */
export function targetFolders(engine: Engine, importer: string): string[] {
  const { disk, project } = engine
  const targets = mappingsFor(engine, importer).flatMap(mapping => mapping.targets)
  return targets.flatMap(target => {
    if (target.kind !== 'path') return []
    const [start] = target.path.split('*')
    const folder = disk.real(disk.isFolder(withoutSlash(start)) ? withoutSlash(start) : dirname(start))
    const mayPickPackage = start !== target.path && !project.isInstalled(folder)
    return mayPickPackage ? [folder, ...packagesIn(engine, folder)] : [folder]
  })
}

function packagesIn({ disk, project }: Engine, folder: string): string[] {
  return [...disk.entries(folder)]
    .filter(entry => entry.isDirectory() && entry.name[0] !== '.')
    .map(entry => join(folder, entry.name))
    .filter(child => !project.isInstalled(child) && PACKAGE_FILES.some(name => disk.file(child, name)))
}

/**
 * One importer for each set of rules that the app can reach, its own first: those of the projects that its config
 * references, of the workspace packages that it links, and of the folders that its aliases lead to.
 */
export function reachableImporters(engine: Engine): string[] {
  const { project } = engine
  const { root } = project.settings
  const importers = new Map<string, string>()
  const add = (importer: string | undefined): void => {
    if (importer === undefined) return
    const { scope } = engine.importer(importer)
    const key = `${scope.owner?.config.path}\0${scope.packageFolder}`
    if (!scope.installed && !scope.outDir && !importers.has(key)) importers.set(key, importer)
  }
  add(importerIn(engine, root))
  const config = project.settings.options.tsconfig === false ? undefined : project.owners.nearestTo(root)
  if (config?.folder === root) project.configs.referencesOf(config).map(importerOf).forEach(add)

  const visited = new Set([root])
  // A map's iterator also yields what is added on the way.
  for (const importer of importers.values()) {
    const { packageFolder } = engine.importer(importer).scope
    const linked = packageFolder ? linkedFolders(engine, packageFolder) : []
    for (const folder of [...linked, ...targetFolders(engine, importer)]) {
      if (!visited.has(folder) && !project.isInstalled(folder)) add(importerIn(engine, folder))
      visited.add(folder)
    }
  }
  return [...importers.values()]
}
