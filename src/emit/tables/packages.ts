// A static table also applies inside `node_modules`, so its patterns must not match installed packages.
import type { Entry } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine, Mapping, PathTarget } from '../../core/index.ts'
import type { Gap, Table } from './table.ts'
import { dependenciesIn } from '../../common/manifest.ts'
import { ancestors, before, dirname, join, toNative } from '../../common/paths.ts'
import { fillStar } from '../../common/patterns.ts'
import { isDeclaration } from '../../common/scripts.ts'
import { isBuiltin } from '../../common/specifier.ts'
import { nodeSystem } from '../../core/index.ts'

/** The `.ts` of `a.test.ts`. */
const EXTENSION = /\.[^.]+$/
/** `.tsx`, or `.mts`, capturing the `m`. */
const TYPESCRIPT_EXTENSION = /\.([cm]?)tsx?$/

/** The names of the packages that the root can import, hoisted or declared. */
export function installedNames(engine: Engine): string[] {
  const { root } = engine
  const namesIn = (folder: Path): string[] => {
    // The engine never lists `node_modules`.
    const entries = engine.disk.isFolder(folder) ? nodeSystem.list(toNative(folder)) : []
    return entries.map(entry => entry.name).filter(name => name[0] !== '.')
  }
  const packagesIn = (folder: Path): string[] =>
    namesIn(folder).flatMap(name =>
      name[0] === '@' ? namesIn(join(folder, name)).map(inner => `${name}/${inner}`) : name,
    )
  const hoisted = [...ancestors(root)].flatMap(folder => packagesIn(join(folder, 'node_modules')))
  // Plug'n'Play has no folder to list.
  const declared = dependenciesIn(engine.packages.nearest(root), ['dependencies', 'devDependencies'])
  return [...new Set([...hoisted, ...declared])].sort()
}

/** Replaces `baseUrl` and the key `*` with a row for each name that they reach now. */
export function withoutCatchAll(engine: Engine, table: Table): Table {
  const catchAll = table.mappings.find(({ pattern }) => pattern === '*')
  if (!catchAll) return table
  const { rule } = catchAll
  const keyed = table.mappings.filter(mapping => mapping !== catchAll)
  // `"*": ["node_modules/*"]` only repeats what every host does.
  const targets = catchAll.targets
    .filter(target => target.kind === 'path')
    .filter(target => !engine.isInstalled(target.path))
  const rows: Mapping[] = []
  const gaps: Gap[] = []
  for (const pattern of new Set(targets.flatMap(target => patternsUnder(engine, target)))) {
    const name = capturedPackage(engine, pattern)
    // Every other key comes before the catch-all, however short it is.
    const isTaken = isBuiltin(pattern) || keyed.some(known => known.rule !== rule && covers(known.pattern, pattern))
    if (name) gaps.push({ rule, cause: `${JSON.stringify(name)} is also the name of a package` })
    else if (!isTaken) rows.push({ rule, pattern, targets: targets.map(target => filled(target, pattern)) })
  }
  return { ...table, mappings: [...keyed, ...rows], gaps: [...table.gaps, ...gaps] }
}

const filled = (target: PathTarget, name: string): PathTarget => ({ ...target, path: fillStar(target.path, name) })

/** Each name that reaches a file in a catch-all's folder, and `folder/*` for each folder in it. */
function patternsUnder(engine: Engine, target: PathTarget): string[] {
  const entries = engine.disk.entries(dirname(before(target.path, '*')))
  return entries
    .filter(({ name }) => name[0] !== '.' && name !== 'node_modules' && !isDeclaration(name))
    .flatMap(entry => {
      const reached = namesOf(entry).filter(name => engine.complete(filled(target, name)) !== undefined)
      return entry.isFile() ? reached : [...reached, `${entry.name}/*`]
    })
}

function namesOf(entry: Entry): string[] {
  const { name } = entry
  return entry.isFile() ? [name, name.replace(EXTENSION, ''), name.replace(TYPESCRIPT_EXTENSION, '.$1js')] : [name]
}

/** The package whose imports a row for this pattern would capture. */
function capturedPackage(engine: Engine, pattern: string): string | undefined {
  const isInstalled = (name: string): boolean => engine.packages.find(name, engine.root) !== undefined
  if (!pattern.endsWith('/*')) return isInstalled(pattern) ? pattern : undefined
  const name = pattern.slice(0, -'/*'.length)
  const hasSubpaths = name[0] !== '@' && (isInstalled(name) || isBuiltin(`${name}/promises`))
  return hasSubpaths ? name : undefined
}

/** Whether the first pattern matches what the second does. */
export function covers(pattern: string, other: string): boolean {
  const [prefix, suffix] = pattern.split('*')
  return suffix === undefined ? pattern === other : other.startsWith(prefix) && other.endsWith(suffix)
}
