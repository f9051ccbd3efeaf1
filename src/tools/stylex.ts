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
  const rows = new Map<string, string[]>()
  for (const { pattern, targets } of mappings.flatMap(mapping => [...linkedRows(engine, mapping), mapping])) {
    const paths = targets.flatMap(target => realTarget(engine, target) ?? [])
    // Of two rows for one pattern the first is the declared one.
    if (paths.length && !rows.has(pattern)) rows.set(pattern, paths)
  }
  return Object.fromEntries(rows)
}

// StyleX hashes a variable's name from its file's path. It follows links for a relative import, but not for an alias.
function realTarget({ disk, project }: Engine, target: Target): string | undefined {
  if (target.kind !== 'path') return target.kind === 'package' ? target.request : undefined
  const [start] = target.path.split('*')
  if (start === target.path) return disk.native(disk.real(project.probe.find(target) ?? withoutSlash(start)))
  const folder = dirname(start)
  return disk.native(withoutSlash(disk.real(folder)) + target.path.slice(folder.length))
}

/** A row of its own for each linked folder directly under a pattern's target. */
function linkedRows(engine: Engine, { rule, pattern, targets }: Mapping): Mapping[] {
  const names = targets
    .filter(target => target.kind === 'path')
    .filter(({ path }) => path.endsWith('/*') && !engine.project.isInstalled(path))
    .flatMap(({ path }) => linkedFoldersIn(engine, dirname(path)))
  return names.map(name => {
    const narrow = (text: string): string => fillStar(text, `${name}/*`)
    const narrowed = targets.map(target => (target.kind === 'path' ? { ...target, path: narrow(target.path) } : target))
    return { rule, pattern: narrow(pattern), targets: narrowed }
  })
}

function linkedFoldersIn({ disk }: Engine, folder: string): string[] {
  const links = [...disk.entries(folder)].filter(entry => !entry.isFile() && !entry.isDirectory())
  return links.map(link => link.name).filter(name => disk.isFolder(`${folder}/${name}`))
}
