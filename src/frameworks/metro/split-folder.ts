import type { Engine } from '../../core/engine.ts'
import type { Answer } from '../../core/types.ts'
import { warnOnce } from '../../core/diagnostics/report.ts'
import { dirname } from '../../core/paths.ts'
import { importersIn, likelyImporters } from '../../tools/jest/importers.ts'

/** Metro keeps one answer per folder and specifier, whichever file asked first. Two configs may share a folder. */
export function warnOfSplitFolder(
  engine: Engine,
  specifier: string,
  importer: string,
  conditions: readonly string[],
  answer: Answer,
): void {
  if (answer.kind !== 'file') return
  const folder = engine.disk.native(dirname(engine.importer(importer).path))
  const groups = importersIn(engine, folder, [])
  if (groups.length < 2) return
  for (const neighbour of likelyImporters(engine, groups, specifier)) {
    const other = engine.resolve(specifier, neighbour, conditions)
    if (other?.kind !== 'file' || other.path === answer.path) continue
    warnOnce(
      `${JSON.stringify(specifier)} is ${answer.path} from ${importer}, but ${other.path} from ${neighbour}. Metro keeps one answer per folder: if it bundles both importers, move one to another folder.`,
    )
  }
}
