// The formats that are parts of package.json and tsconfig.json.
import type { Path } from '../../common/paths.ts'
import type { Format, Row, Table } from './table.ts'
import { contains, join } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { manifestOf } from '../../core/index.ts'
import { asSubpathTarget, outputForNode, subpathKey, wholeTarget } from '../../project/subpath-entries.ts'
import { quote } from '../terminal.ts'
import { firstTarget, fromRoot, noteConditions, rowsOf } from './table.ts'

export const tsconfig: Format = table => {
  const paths = rowsOf(table).flatMap(row => {
    noteConditions(table, row)
    const targets = row.targets.flatMap(target => {
      if (target.kind === 'url') return []
      const path = target.kind === 'path' ? target.path : join(target.from, `node_modules/${target.request}`)
      return fromRoot(table, path).replace(ANY, '*')
    })
    if (targets.length) return [[row.pattern, targets]]
    table.cannot(`${quote(row.pattern)} leads to no path, and is left out.`)
    return []
  })
  if (table.config?.baseUrl)
    table.cannot('The targets start at the config\'s folder, so the config must have no "baseUrl".')
  return JSON.stringify({ compilerOptions: { paths: Object.fromEntries(paths) } }, null, 2)
}

export const imports: Format = table => {
  const { engine, importer, workspace, cannot } = table
  const manifest = manifestOf(engine, importer)
  const folder = manifest?.folder ?? workspace.root
  const entries = new Map<string, unknown>(Object.entries(manifest?.data.imports ?? {}))
  for (const row of rowsOf(table, true).filter(({ rule }) => rule.source !== 'imports')) {
    const target = subpathTargetOf(table, row, folder)
    if (!target) continue
    const { value, path } = target
    const isTaken = (candidate: string): boolean => entries.has(candidate) && entries.get(candidate) !== value
    const key = subpathKey(row.pattern, path ?? join(folder, ANY), folder, isTaken)
    if (key !== row.pattern)
      cannot(
        `${quote(row.pattern)} is not a valid key here, and became ${quote(key)}. "migrate to-imports" also rewrites the sources.`,
      )
    if (path?.endsWith(ANY))
      cannot('Node adds no extension or "/index" to a name from "imports", so write them in each import.')
    entries.set(key, value)
  }
  return JSON.stringify({ imports: Object.fromEntries(entries) }, null, 2)
}

/**
 * A row's target for `imports`. `value` goes into package.json, and `path` is the source behind it, unless it is a
 * package.
 */
function subpathTargetOf(table: Table, row: Row, folder: Path): { value: string; path?: Path } | undefined {
  const { engine, config } = table
  const leaveOut = (cause: string): undefined => void table.cannot(`${quote(row.pattern)} ${cause}, and is left out.`)
  const target = firstTarget(table, row)
  if (!target) return undefined
  if (row.pattern[0] === '*') return leaveOut('has no prefix')
  if (target.kind === 'package') return { value: target.request }
  if (target.kind === 'url') return leaveOut('leads out of the package')
  const path = wholeTarget(engine, target.path, config) ?? target.path
  if (!contains(folder, path) || engine.isInstalled(path)) return leaveOut('leads out of the package')
  const loaded = outputForNode(engine, path, folder)?.path ?? path
  return { value: asSubpathTarget(loaded, folder), path }
}
