import type { Path } from '../../common/paths.ts'
import type { Answer, Engine } from '../../core/index.ts'
import { dirname, toNative } from '../../common/paths.ts'
import { warnOnce } from '../../common/report.ts'
import { importersIn, likelyImporters } from '../../host/folder-importers.ts'

/**
 * Warns if two configs share a folder and disagree. Metro keeps one answer per folder and specifier, for whichever file
 * asked first.
 */
export function warnOfSplitFolder(
  engine: Engine,
  specifier: string,
  importer: Path,
  conditions: readonly string[],
  answer: Answer,
): void {
  if (answer.kind !== 'file') return
  const folder = dirname(engine.importer(importer).path)
  const groups = importersIn(engine, folder, [])
  if (groups.length < 2) return
  for (const neighbour of likelyImporters(engine, groups, specifier)) {
    const other = engine.resolve(specifier, neighbour, conditions)
    if (other?.kind !== 'file' || other.path === answer.path) continue
    warnOnce(
      `${JSON.stringify(specifier)} is ${toNative(answer.path)} from ${toNative(importer)}, but ${toNative(other.path)} from ${toNative(neighbour)}. Metro keeps one answer per folder: if it bundles both importers, move one to another folder.`,
    )
  }
}
