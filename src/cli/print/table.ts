// The aliases of one importer, in the shape that every static format starts from.
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Rule, Target } from '../../core/types.ts'
import type { Workspace } from '../project/workspace.ts'
import { mappingsFor } from '../../core/catalog.ts'
import { basename, dirname, relative, withoutSlash } from '../../core/paths.ts'
import { fillStar } from '../../core/patterns.ts'
import { hasScriptExtension, isDeclaration } from '../../core/scripts.ts'
import { everyBranch } from '../project/conditions.ts'
import { withoutExtension } from '../project/forms.ts'
import { ANY } from '../project/prefix.ts'
import { absentPart, withAny } from '../project/targets.ts'
import { quote } from '../terminal.ts'

export interface Row {
  rule: Rule
  pattern: string
  /** A path has `ANY` where the `*` stands. */
  targets: Target[]
}

export interface Table {
  workspace: Workspace
  engine: Engine
  importer: string
  config: Config | undefined
  conditions: readonly string[]
  /** The most specific first. */
  rows: Row[]
  /** Says, on stderr, what the format cannot express. */
  cannot: (what: string) => void
}

export type Format = (table: Table) => string

export function rowsFor(engine: Engine, importer: string, conditions: readonly string[]): Row[] {
  return mappingsFor(engine, importer, conditions)
    // Every tool finds a package's own name by itself.
    .filter(({ rule }) => rule.source !== 'exports')
    .map(({ rule, pattern, targets }) => {
      const all = targets.map(target => target.kind === 'path' ? { ...target, path: withAny(target.path, pattern) } : target)
      return { rule, pattern, targets: [...new Map(all.map(target => [JSON.stringify({ ...target, literal: undefined }), target])).values()] }
    })
}

/** For formats that fail at a first target which is absent, or that take a path as it is written. */
export function presentTargets({ engine }: Table, { targets }: Row): Target[] {
  const present = targets.filter(target => target.kind !== 'path' || !absentPart(engine, target.path))
  return (present.length ? present : targets.slice(0, 1)).map((target) => {
    return target.kind === 'path' && !target.path.includes(ANY) ? { ...target, path: engine.project.probe.find(target) ?? target.path } : target
  })
}

/** For formats that have one target per key. */
export function firstTarget(table: Table, row: Row): Target | undefined {
  const [first, ...others] = presentTargets(table, row)
  if (!first) table.cannot(`${quote(row.pattern)} blocks its imports, and is left out.`)
  if (others.length && row.pattern.includes('*') && row.rule.source !== 'imports') table.cannot(`${quote(row.pattern)} has fallback targets. Only the first is printed.`)
  return first
}

export function noteConditions(table: Table, { rule, pattern }: Row): void {
  const { engine, importer, conditions } = table
  if (rule.source === 'imports' && everyBranch(engine, fillStar(pattern, ANY), importer, conditions).length > 1) {
    table.cannot(`${quote(pattern)} depends on conditions. Its target for ${conditions.join(', ')} is printed; choose another with --conditions.`)
  }
}

/** Where a key takes a name for good, `*` would swallow every package. It becomes a key for each file and folder that it finds today. */
export function withoutCatchAll(table: Table): Row[] {
  const { engine, rows } = table
  const taken = new Set(rows.map(row => row.pattern))
  return rows.flatMap((row) => {
    const [prefix] = row.pattern.split('*')
    if (!/^[@~$]?\*$/.test(row.pattern)) return row
    table.cannot(`${row.rule.source === 'baseUrl' ? '"baseUrl"' : quote(row.pattern)} would match packages too. The files and folders that it finds now are listed instead.`)
    return row.targets.flatMap((target) => {
      if (target.kind !== 'path' || basename(target.path) !== ANY || engine.project.isInstalled(target.path)) return []
      const entries = [...engine.disk.entries(dirname(target.path))].filter(({ name }) => name[0] !== '.' && name !== 'node_modules' && !isDeclaration(name))
      const names = entries.flatMap(entry => entry.isDirectory() ? [entry.name, `${entry.name}/*`] : hasScriptExtension(entry.name) ? [withoutExtension(entry.name), entry.name] : entry.name)
      return names.sort().flatMap((name): Row[] => {
        const path = target.path.replace(ANY, () => name.replace('*', ANY))
        if (taken.has(prefix + name) || (!name.endsWith('/*') && !engine.project.probe.find({ kind: 'path', path }))) return []
        taken.add(prefix + name)
        return [{ rule: row.rule, pattern: prefix + name, targets: [{ kind: 'path', path }] }]
      })
    })
  })
}

/** From the root, where the printed config is meant to lie. */
export const fromRoot = ({ workspace }: Table, path: string): string => relative(workspace.root, path)

/** For a row that only swaps one folder for another: the key and the target, without their `/*`. */
export function asFolders(pattern: string, target: string): [key: string, folder: string] | undefined {
  return pattern.endsWith('/*') && target.endsWith(`/${ANY}`) ? [pattern.slice(0, -2), withoutSlash(target.slice(0, -1))] : undefined
}
