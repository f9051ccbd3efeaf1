// The formats that are parts of package.json and tsconfig.json.
import type { Format } from './table.ts'
import { contains, join } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { manifestOf } from '../project/conditions.ts'
import { asSubpathTarget, outputForNode, subpathKey, wholeTarget } from '../project/subpath-entries.ts'
import { quote } from '../terminal.ts'
import { firstTarget, fromRoot, noteConditions, rowsOf } from './table.ts'

export const tsconfig: Format = table => {
  const paths = rowsOf(table).flatMap(row => {
    noteConditions(table, row)
    const targets = row.targets.flatMap(target => {
      if (target.kind === 'url') return []
      return fromRoot(
        table,
        target.kind === 'path' ? target.path : join(target.from, `node_modules/${target.request}`),
      ).replace(ANY, '*')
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
  const { engine, importer, config, workspace, cannot } = table
  const manifest = manifestOf(engine, importer)
  const folder = manifest?.folder ?? workspace.root
  const entries = new Map<string, unknown>(Object.entries(manifest?.data.imports ?? {}))
  for (const row of rowsOf(table, true).filter(({ rule }) => rule.source !== 'imports')) {
    const target = firstTarget(table, row)
    if (!target) continue
    const path = target.kind === 'path' ? (wholeTarget(engine, target.path, config) ?? target.path) : undefined
    if (
      target.kind === 'url' ||
      row.pattern[0] === '*' ||
      (path && (!contains(folder, path) || engine.project.isInstalled(path)))
    ) {
      cannot(
        `${quote(row.pattern)} ${row.pattern[0] === '*' ? 'has no prefix' : 'leads out of the package'}, and is left out.`,
      )
      continue
    }
    const value =
      target.kind === 'package'
        ? target.request
        : asSubpathTarget(outputForNode(engine, path!, folder)?.path ?? path!, folder)
    const key = subpathKey(
      row.pattern,
      path ?? join(folder, ANY),
      folder,
      candidate => entries.has(candidate) && entries.get(candidate) !== value,
    )
    if (key !== row.pattern)
      cannot(
        `${quote(row.pattern)} is no valid key here, and became ${quote(key)}. "migrate to-imports" also rewrites the sources.`,
      )
    if (path?.endsWith(ANY)) cannot('"imports" completes no extension or index: imports must spell them out.')
    entries.set(key, value)
  }
  return JSON.stringify({ imports: Object.fromEntries(entries) }, null, 2)
}
