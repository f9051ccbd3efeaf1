import type { Options } from '../core/options/options.ts'
import type { Mapping } from '../core/sources/catalog.ts'
import type { Target } from '../core/types.ts'
import { Engine } from '../core/engine.ts'
import { dirname, withoutSlash } from '../core/paths.ts'
import { fillStar } from '../core/sources/patterns.ts'
import { tableOf, warnOfGaps } from '../emit/tables/table.ts'

/** The aliases as a value for the `aliases` option of StyleX's Babel plugin, which tries them in order. */
export function stylexAliases(options?: Options): Record<string, string[]> {
  const engine = new Engine(options)
  const { mappings, gaps } = tableOf(engine)
  warnOfGaps(engine, gaps, 'StyleX\'s "aliases"', "For these, put 'unplugin-aliases/babel' before StyleX's plugin.")
  const rows = mappings
    .flatMap(mapping => [...linkedRows(engine, mapping), mapping])
    .map(({ pattern, targets }) => [pattern, targets.flatMap(target => spell(engine, target))] as const)
    .filter(([, targets]) => targets.length)
  // Of two rows for one pattern the first is the declared one.
  return Object.fromEntries(rows.filter(([pattern], index) => rows.findIndex(([other]) => other === pattern) === index))
}

// StyleX hashes a variable's name from its file's path. It follows links for a relative import, but not for an alias.
function spell({ disk, project }: Engine, target: Target): string[] {
  if (target.kind !== 'path') return target.kind === 'package' ? [target.request] : []
  const [start] = target.path.split('*')
  if (start === target.path) return [disk.native(disk.real(project.probe.find(target) ?? withoutSlash(start)))]
  return [disk.native(withoutSlash(disk.real(dirname(start))) + target.path.slice(dirname(start).length))]
}

/** A row of its own for each linked folder directly under a pattern's target. */
function linkedRows({ disk, project }: Engine, mapping: Mapping): Mapping[] {
  const folders = mapping.targets.flatMap(target =>
    target.kind === 'path' && target.path.endsWith('/*') && !project.isInstalled(target.path)
      ? [dirname(target.path)]
      : [],
  )
  const links = folders.flatMap(folder =>
    [...disk.entries(folder)].filter(
      entry => !entry.isFile() && !entry.isDirectory() && disk.isFolder(`${folder}/${entry.name}`),
    ),
  )
  return links.map(({ name }) => ({
    ...mapping,
    pattern: fillStar(mapping.pattern, `${name}/*`),
    targets: mapping.targets.map(target =>
      target.kind === 'path' ? { ...target, path: fillStar(target.path, `${name}/*`) } : target,
    ),
  }))
}
