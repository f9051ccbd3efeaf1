import type { Path } from '../common/paths.ts'
import type { Mapping, Options, Target } from '../core/index.ts'
import { before, childOf, dirname, move, toNative, withoutSlash } from '../common/paths.ts'
import { fillStar } from '../common/patterns.ts'
import { Engine } from '../core/index.ts'
import { tableOf, warnOfGaps } from '../emit/tables/table.ts'

/**
 * The aliases as a value for the `aliases` option of StyleX's Babel plugin, which tries them in order.
 *
 * @example
 * stylex.vite({ aliases: stylexAliases() })
 */
export function stylexAliases(options?: Options): Record<string, string[]> {
  const engine = new Engine(options)
  const { mappings, gaps } = tableOf(engine)
  warnOfGaps(engine, gaps, 'StyleX\'s "aliases"', "For these, put 'unplugin-aliases/babel' before StyleX's plugin.")
  const rows = new Map<string, string[]>()
  for (const { pattern, targets } of mappings.flatMap(mapping => [...linkedRows(engine, mapping), mapping])) {
    const paths = targets.flatMap(target => realTarget(engine, target) ?? [])
    // If two rows have one pattern, the first is the declared one.
    if (paths.length && !rows.has(pattern)) rows.set(pattern, paths)
  }
  return Object.fromEntries(rows)
}

// A target with links followed. StyleX hashes a variable's name from its file's path, and follows links only for a
// relative import.
function realTarget(engine: Engine, target: Target): string | undefined {
  if (target.kind !== 'path') return target.kind === 'package' ? target.request : undefined
  const start = before(target.path, '*')
  if (start === target.path) return toNative(engine.disk.real(engine.complete(target) ?? withoutSlash(start)))
  const folder = dirname(start)
  return toNative(move(target.path, folder, engine.disk.real(folder)))
}

/** A separate row for each linked folder directly inside a pattern's target. */
function linkedRows(engine: Engine, { rule, pattern, targets }: Mapping): Mapping[] {
  const names = targets
    .filter(target => target.kind === 'path')
    .filter(({ path }) => path.endsWith('/*') && !engine.isInstalled(path))
    .flatMap(({ path }) => linkedFoldersIn(engine, dirname(path)))
  return names.map(name => {
    const narrow = <Text extends string>(text: Text): Text => fillStar(text, `${name}/*`)
    const narrowed = targets.map(target => (target.kind === 'path' ? { ...target, path: narrow(target.path) } : target))
    return { rule, pattern: narrow(pattern), targets: narrowed }
  })
}

function linkedFoldersIn({ disk }: Engine, folder: Path): string[] {
  const links = disk.entries(folder).filter(entry => !entry.isFile() && !entry.isDirectory())
  return links.map(link => link.name).filter(name => disk.isFolder(childOf(folder, name)))
}
