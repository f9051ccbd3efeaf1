import type { FORMATS, Run } from '../commands.ts'
import type { Format } from './table.ts'
import { conditionsFrom } from '../project/conditions.ts'
import { Workspace } from '../project/workspace.ts'
import { note, output } from '../terminal.ts'
import { vite, webpack } from './bundlers.ts'
import { importmap } from './import-map.ts'
import { imports, tsconfig } from './json.ts'
import { rowsFor } from './table.ts'

type Name = keyof typeof FORMATS

const BY_NAME: Record<Name, Format> = { importmap, imports, tsconfig, webpack, vite, jest: vite }

export const run: Run = ([name], flags) => {
  const workspace = new Workspace(flags)
  const importer = workspace.importer(flags.from)
  const engine = workspace.engineFor(importer)
  const conditions = conditionsFrom(flags.conditions ?? (name === 'importmap' ? ['browser'] : []))
  const config = engine.importer(importer).scope.owner?.config
  const rows = rowsFor(engine, importer, conditions)
  const limits = new Set<string>()
  if (!rows.length) limits.add(`No alias applies to ${workspace.show(importer)}. Name a source with --from.`)
  if (config?.affectsRelativeImports) limits.add('"rootDirs" and "moduleSuffixes" are no aliases, and are left out.')
  if (engine.project.importMap?.rules.length && name !== 'importmap' && hasScopes(engine.project.importMap.rules)) limits.add(`The import map gives some keys another target in a scope. Those for ${workspace.show(importer)} are printed.`)
  output(BY_NAME[name as Name]({ workspace, engine, importer, config, conditions, rows, cannot: what => limits.add(what) }))
  workspace.noteWarnings()
  for (const limit of limits) note(limit)
  return 0
}

const hasScopes = (rules: readonly { key: string }[]): boolean => new Set(rules.map(rule => rule.key)).size < rules.length
