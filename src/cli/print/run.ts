import type { Gap } from '../../emit/tables/table.ts'
import type { FORMATS, Run } from '../commands.ts'
import type { Format, Table } from './table.ts'
import { mappingsFor } from '../../core/index.ts'
import { tableOf } from '../../emit/tables/table.ts'
import { conditionsFrom } from '../../project/conditions.ts'
import { withoutIdleCatchAll } from '../../project/targets.ts'
import { Workspace } from '../../project/workspace.ts'
import { noteWarnings } from '../notes.ts'
import { note, output } from '../terminal.ts'
import { vite, webpack } from './bundlers.ts'
import { importmap } from './import-map.ts'
import { jest } from './jest.ts'
import { imports, tsconfig } from './json.ts'
import { noteGaps } from './table.ts'

const BY_NAME: Record<keyof typeof FORMATS, Format> = { importmap, imports, tsconfig, webpack, vite, jest }

export const run: Run = ([name], flags) => {
  const format = BY_NAME[name as keyof typeof FORMATS]
  const workspace = new Workspace(flags)
  const importer = workspace.importer(flags.from)
  const engine = workspace.engineFor(importer)
  const conditions = conditionsFrom(flags.conditions ?? (format === importmap ? ['browser'] : []))
  const isForOneImporter = flags.from !== undefined
  const { mappings: all, gaps } = isForOneImporter
    ? { mappings: mappingsFor(engine, importer, conditions), gaps: [] }
    : tableOf(engine, conditions)
  const mappings = all.map(mapping => withoutIdleCatchAll(engine, importer, mapping))
  const limits = new Set<string>()
  const table: Table = {
    workspace,
    engine,
    importer,
    isForOneImporter,
    config: engine.importer(importer).scope.owner?.config,
    conditions,
    mappings,
    cannot: what => limits.add(what),
  }
  if (!mappings.length) limits.add(`No alias applies to ${workspace.show(importer)}. Name a source with --from.`)
  // An import map can express differences between importers as scopes.
  const fitsScope = (gap: Gap): boolean => Boolean(gap.importer) || gap.rule.source === 'importMap'
  if (format === importmap)
    noteGaps(
      table,
      gaps.filter(gap => !fitsScope(gap)),
    )
  else if (format !== jest) noteGaps(table, gaps)
  if (isForOneImporter && table.config?.affectsRelativeImports)
    limits.add('"rootDirs" and "moduleSuffixes" are not aliases, and are left out.')
  output(format(table))
  if (format !== jest) noteWarnings(workspace)
  for (const limit of limits) note(limit)
  return 0
}
