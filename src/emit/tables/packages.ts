// A table also applies inside `node_modules`, so its patterns must keep clear of what is installed.
import type { Mapping } from '../../core/sources/catalog.ts'
import type { Engine } from '../../core/engine.ts'
import type { Gap, Table } from './table.ts'
import { ancestors, dirname, join } from '../../core/paths.ts'
import { fillStar } from '../../core/sources/patterns.ts'
import { isDeclaration } from '../../core/scripts.ts'
import { isBuiltin } from '../../core/specifier.ts'

/** The names of the packages that the root can import, hoisted or declared. */
export function installedNames({ disk, project }: Engine): string[] {
  const { root } = project.settings
  const list = (folder: string): string[] =>
    disk.isFolder(folder)
      ? disk.system
          .list(disk.native(folder))
          .map(entry => entry.name)
          .filter(name => name[0] !== '.')
      : []
  const hoisted = [...ancestors(root)]
    .map(folder => join(folder, 'node_modules'))
    .flatMap(folder =>
      list(folder).flatMap(name =>
        name[0] === '@' ? list(join(folder, name)).map(inner => `${name}/${inner}`) : name,
      ),
    )
  // Plug'n'Play has no folder to list.
  const { dependencies, devDependencies } = project.packages.nearest(root)?.data ?? {}
  return [
    ...new Set([...hoisted, ...Object.keys({ ...(dependencies as object), ...(devDependencies as object) })]),
  ].sort()
}

/** Replaces `baseUrl` and the key `*` by a row for each name that they reach now. */
export function withoutCatchAll(engine: Engine, table: Table): Table {
  const catchAll = table.mappings.find(({ pattern }) => pattern === '*')
  if (!catchAll) return table
  const { disk, project } = engine
  const mappings = table.mappings.filter(mapping => mapping !== catchAll)
  const gaps: Gap[] = [...table.gaps]
  // `"*": ["node_modules/*"]` says what every host does anyway.
  const targets = catchAll.targets.filter(target => target.kind === 'path' && !project.isInstalled(target.path))
  const patterns = new Set<string>()
  for (const target of targets) {
    if (target.kind !== 'path') continue
    for (const entry of disk.entries(dirname(target.path.split('*')[0]))) {
      if (entry.name[0] === '.' || entry.name === 'node_modules' || isDeclaration(entry.name)) continue
      const names = entry.isFile()
        ? [entry.name, entry.name.replace(/\.[^.]+$/, ''), entry.name.replace(/\.([cm]?)tsx?$/, '.$1js')]
        : [entry.name]
      for (const name of new Set(names)) {
        const isReached = project.probe.find({ ...target, path: fillStar(target.path, name) }) !== undefined
        if (isReached && project.packages.find(name, project.settings.root))
          gaps.push({ rule: catchAll.rule, cause: `${JSON.stringify(name)} is also the name of a package` })
        else if (isReached && !isBuiltin(name)) patterns.add(name)
      }
      if (!entry.isFile()) patterns.add(`${entry.name}/*`)
    }
  }
  const rowOf = (pattern: string): Mapping => ({
    ...catchAll,
    pattern,
    targets: targets.map(target =>
      target.kind === 'path' ? { ...target, path: fillStar(target.path, pattern) } : target,
    ),
  })
  const isPackage = (pattern: string): boolean =>
    pattern.endsWith('/*') &&
    pattern[0] !== '@' &&
    (isBuiltin(pattern.slice(0, -2) + '/promises') ||
      project.packages.find(pattern.slice(0, -2), project.settings.root) !== undefined)
  for (const pattern of patterns) {
    if (isPackage(pattern))
      gaps.push({ rule: catchAll.rule, cause: `${JSON.stringify(pattern.slice(0, -2))} is also the name of a package` })
    // Every other key comes before the catch-all, however short it is.
    else if (!mappings.some(known => known.rule !== catchAll.rule && covers(known.pattern, pattern)))
      mappings.push(rowOf(pattern))
  }
  return { ...table, mappings, gaps }
}

/** Whether the first pattern matches what the second does. */
export function covers(pattern: string, other: string): boolean {
  const [prefix, suffix] = pattern.split('*')
  return suffix === undefined ? pattern === other : other.startsWith(prefix) && other.endsWith(suffix)
}
