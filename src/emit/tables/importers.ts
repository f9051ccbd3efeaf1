// A static table is built before any file is seen, so each set of rules is reached through a file that stands for it.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import { mappingsFor } from '../../core/sources/catalog.ts'
import { basename, contains, dirname, join, withoutSlash } from '../../core/paths.ts'

/** A file, which need not exist, that gets the aliases of a folder's sources. */
function importerIn(engine: Engine, folder: string): string {
  const candidates = ['src/index.ts', 'index.ts', 'app/index.ts', 'lib/index.ts'].map(name => join(folder, name))
  const ownerOf = (file: string): { config: Config; reason: string } | undefined => engine.importer(file).scope.owner
  const declaring = candidates.filter(
    file => ownerOf(file)?.config.declaresAliases && ownerOf(file)?.reason !== 'output',
  )
  const isOwn = (file: string): boolean =>
    ownerOf(file)?.reason === 'includes' && contains(folder, ownerOf(file)!.config.folder)
  return declaring.find(isOwn) ?? declaring[0] ?? candidates[1]
}

function importerOf({ lists }: Config): string | undefined {
  const pattern = lists.include[0]?.replaceAll('**/', '').replace(/[*?]/g, 'x')
  return pattern === undefined ? lists.files[0] : basename(pattern).includes('.') ? pattern : join(pattern, 'index.ts')
}

/** The workspace packages that a package links, by their real folders. */
function linkedFolders({ project, disk }: Engine, packageFolder: string): string[] {
  const { dependencies, devDependencies, peerDependencies } = project.packages.manifest(packageFolder)?.data ?? {}
  const isApp = contains(packageFolder, project.settings.root)
  return Object.keys({
    ...(dependencies as object),
    ...(peerDependencies as object),
    ...(isApp && (devDependencies as object)),
  })
    .flatMap(name => project.packages.find(name, packageFolder) ?? [])
    .map(folder => disk.real(folder))
}

/** The folders that an importer's aliases lead to. A `*` that picks a package, as in `packages/*`, stands for each. */
export function targetFolders(engine: Engine, importer: string): string[] {
  const { disk, project } = engine
  return mappingsFor(engine, importer)
    .flatMap(mapping => mapping.targets)
    .flatMap(target => {
      if (target.kind !== 'path') return []
      const [start] = target.path.split('*')
      const folder = disk.real(disk.isFolder(withoutSlash(start)) ? withoutSlash(start) : dirname(start))
      if (project.isInstalled(folder) || start === target.path) return [folder]
      const children = [...disk.entries(folder)]
        .filter(entry => entry.isDirectory() && entry.name[0] !== '.')
        .map(entry => join(folder, entry.name))
      return [
        folder,
        ...children.filter(child =>
          ['package.json', 'tsconfig.json', 'jsconfig.json'].some(
            name => !project.isInstalled(child) && disk.file(child, name),
          ),
        ),
      ]
    })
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
    const scope = importer === undefined ? undefined : engine.importer(importer).scope
    if (!scope || scope.installed || scope.outDir) return
    const key = `${scope.owner?.config.path}\0${scope.packageFolder}`
    if (!importers.has(key)) importers.set(key, importer!)
  }
  add(importerIn(engine, root))
  const config = project.settings.options.tsconfig === false ? undefined : project.owners.nearestTo(root)
  if (config?.folder === root) project.configs.referencesOf(config).map(importerOf).forEach(add)

  const visited = new Set([root])
  // A map's iterator also yields what is added on the way.
  for (const importer of importers.values()) {
    const { packageFolder } = engine.importer(importer).scope
    for (const folder of [
      ...(packageFolder ? linkedFolders(engine, packageFolder) : []),
      ...targetFolders(engine, importer),
    ]) {
      if (!visited.has(folder) && !project.isInstalled(folder)) add(importerIn(engine, folder))
      visited.add(folder)
    }
  }
  return [...importers.values()]
}
