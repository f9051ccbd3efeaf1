// A static table is built before any import is seen, so each set of rules is looked up through a sample importer.
import type { DependencyField } from '../../common/manifest.ts'
import type { Path } from '../../common/paths.ts'
import type { Config, Engine } from '../../core/index.ts'
import { dependenciesIn } from '../../common/manifest.ts'
import { basename, before, childOf, contains, dirname, join, withoutSlash } from '../../common/paths.ts'
import { mappingsFor } from '../../core/index.ts'

const USUAL_SOURCES = ['src/index.ts', 'index.ts', 'app/index.ts', 'lib/index.ts']
const PACKAGE_FILES = ['package.json', 'tsconfig.json', 'jsconfig.json']
/** The wildcards of `src/*.t?`. */
const WILDCARDS = /[*?]/g

/** A file, which need not exist, that gets the aliases of a folder's sources. */
function importerIn(engine: Engine, folder: Path): Path {
  const declaring = USUAL_SOURCES.map(name => join(folder, name)).flatMap(file => {
    const { owner } = engine.importer(file).scope
    return owner?.config.declaresAliases && owner.reason !== 'output' ? { file, owner } : []
  })
  const own = declaring.find(({ owner }) => owner.reason === 'includes' && contains(folder, owner.config.folder))
  return (own ?? declaring[0])?.file ?? join(folder, 'index.ts')
}

/** A file, which need not exist, that the config includes. */
function importerOf({ lists }: Config): Path | undefined {
  if (!lists.include.length) return lists.files[0]
  const path = lists.include[0].replaceAll('**/', '').replace(WILDCARDS, 'x') as Path
  return basename(path).includes('.') ? path : join(path, 'index.ts')
}

/** The workspace packages that a package links, by their real folders. */
function linkedFolders(engine: Engine, packageFolder: Path): Path[] {
  const isApp = contains(packageFolder, engine.root)
  const fields: DependencyField[] = ['dependencies', 'peerDependencies', ...(isApp ? ['devDependencies' as const] : [])]
  return dependenciesIn(engine.packages.manifest(packageFolder), fields)
    .flatMap(name => engine.packages.find(name, packageFolder) ?? [])
    .map(folder => engine.disk.real(folder))
}

/**
 * The folders that an importer's aliases lead to. A `*` that picks a package, as in `packages/*`, gives each package.
 */
export function targetFolders(engine: Engine, importer: Path): Path[] {
  const { disk } = engine
  const targets = mappingsFor(engine, importer).flatMap(mapping => mapping.targets)
  return targets.flatMap(target => {
    if (target.kind !== 'path') return []
    const start = before(target.path, '*')
    const folder = disk.real(disk.isFolder(withoutSlash(start)) ? withoutSlash(start) : dirname(start))
    const mayPickPackage = start !== target.path && !engine.isInstalled(folder)
    return mayPickPackage ? [folder, ...packagesIn(engine, folder)] : [folder]
  })
}

function packagesIn(engine: Engine, folder: Path): Path[] {
  return engine.disk
    .entries(folder)
    .filter(entry => entry.isDirectory() && entry.name[0] !== '.')
    .map(entry => join(folder, entry.name))
    .filter(child => !engine.isInstalled(child) && PACKAGE_FILES.some(name => engine.disk.file(childOf(child, name))))
}

/**
 * One importer for each set of rules that the app can reach, the app's first. The others are for the projects that its
 * config references, the workspace packages that it links, and the folders that its aliases lead to.
 */
export function reachableImporters(engine: Engine): Path[] {
  const { root } = engine
  const importers = new Map<string, Path>()
  const add = (importer: Path | undefined): void => {
    if (importer === undefined) return
    const { scope } = engine.importer(importer)
    const key = `${scope.owner?.config.path}\0${scope.packageFolder}`
    if (!scope.installed && !scope.outDir && !importers.has(key)) importers.set(key, importer)
  }
  add(importerIn(engine, root))
  const config = engine.options.tsconfig === false ? undefined : engine.configs.nearestTo(root)
  if (config?.folder === root) engine.configs.referencesOf(config).map(importerOf).forEach(add)

  const visited = new Set([root])
  // The loop also visits the importers that it adds.
  for (const importer of importers.values()) {
    const { packageFolder } = engine.importer(importer).scope
    const linked = packageFolder ? linkedFolders(engine, packageFolder) : []
    for (const folder of [...linked, ...targetFolders(engine, importer)]) {
      if (!visited.has(folder) && !engine.isInstalled(folder)) add(importerIn(engine, folder))
      visited.add(folder)
    }
  }
  return [...importers.values()]
}
