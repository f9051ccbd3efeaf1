// The aliases of one importer, in the shape that every static format starts from.
import type { Path } from '../../common/paths.ts'
import type { Config, Engine, Mapping, Rule, Target } from '../../core/index.ts'
import type { Gap } from '../../emit/tables/table.ts'
import type { Workspace } from '../../project/workspace.ts'
import { relative } from '../../common/paths.ts'
import { ANY, fillStar } from '../../common/patterns.ts'
import { describeRule } from '../../core/index.ts'
import { withoutCatchAll } from '../../emit/tables/packages.ts'
import { everyBranch } from '../../project/conditions.ts'
import { absentPart, withAny } from '../../project/targets.ts'
import { quote } from '../terminal.ts'

export interface Row {
  rule: Rule
  pattern: string
  /** The targets. A path has `ANY` in place of its `*`. */
  targets: Target[]
}

export interface Table {
  workspace: Workspace
  engine: Engine
  importer: Path
  /** Whether `--from` named the importer. Then the aliases of the packages that it imports are left out. */
  isForOneImporter: boolean
  config: Config | undefined
  conditions: readonly string[]
  /** The mappings, the most specific first. */
  mappings: Mapping[]
  /** Reports on stderr what the format cannot express. */
  cannot: (what: string) => void
}

export type Format = (table: Table) => string

/**
 * The rows for a format. If the format has no fallback after a key matches, `listsCatchAll` replaces a catch-all with
 * the names that it finds now.
 */
export function rowsOf(table: Table, listsCatchAll = false): Row[] {
  const mappings = listsCatchAll ? table.mappings.flatMap(mapping => listedOut(table, mapping)) : table.mappings
  // Every tool finds a package's own name by itself.
  return mappings.filter(({ rule }) => rule.source !== 'exports').map(toRow)
}

function toRow({ rule, pattern, targets }: Mapping): Row {
  const distinct = new Map<string, Target>()
  for (const written of targets) {
    const target = written.kind === 'path' ? { ...written, path: withAny(written.path, pattern) } : written
    distinct.set(JSON.stringify({ ...target, literal: undefined }), target)
  }
  return { rule, pattern, targets: [...distinct.values()] }
}

/** `*`, or `@*` with its `@` captured. These keys match package names too. */
const MATCHES_PACKAGES = /^([@~$]?)\*$/

function listedOut(table: Table, mapping: Mapping): Mapping[] {
  const sigil = MATCHES_PACKAGES.exec(mapping.pattern)?.[1]
  if (sigil === undefined) return [mapping]
  table.cannot(
    `${nameOf(mapping)} would match packages too. The files and folders that it finds now are listed instead.`,
  )
  const catchAll = { mappings: [{ ...mapping, pattern: '*' }], gaps: [], app: table.importer }
  const listed = withoutCatchAll(table.engine, catchAll)
  noteGaps(table, listed.gaps)
  return listed.mappings
    .map(row => ({ ...row, pattern: sigil + row.pattern }))
    .filter(row => !table.mappings.some(known => known.pattern === row.pattern))
}

/** A row's name in messages. */
export const nameOf = ({ rule, pattern }: Row): string => quote(rule.source === 'baseUrl' ? 'baseUrl' : pattern)

export function noteGaps({ workspace, cannot }: Table, gaps: readonly Gap[]): void {
  for (const { rule, cause } of gaps) cannot(`${describeRule(rule, workspace.show)} is printed only in part: ${cause}.`)
}

/**
 * A row's targets that exist, completed. For formats that fail at a missing first target, or take a path as written.
 */
export function presentTargets({ engine }: Table, { targets }: Row): Target[] {
  const present = targets.filter(target => target.kind !== 'path' || !absentPart(engine, target.path))
  const kept = present.length ? present : targets.slice(0, 1)
  return kept.map(target => {
    if (target.kind !== 'path' || target.path.includes(ANY)) return target
    return { ...target, path: engine.complete(target) ?? target.path }
  })
}

/** A row's first target, for formats that have one target per key. */
export function firstTarget(table: Table, row: Row): Target | undefined {
  const [first, ...others] = presentTargets(table, row)
  if (!first) table.cannot(`${quote(row.pattern)} blocks its imports, and is left out.`)
  if (others.length && row.pattern.includes('*') && row.rule.source !== 'imports')
    table.cannot(`${quote(row.pattern)} has fallback targets. Only the first is printed.`)
  return first
}

export function noteConditions(table: Table, { rule, pattern }: Row): void {
  const { engine, importer, conditions } = table
  if (rule.source === 'imports' && everyBranch(engine, fillStar(pattern, ANY), importer, conditions).length > 1) {
    table.cannot(
      `${quote(pattern)} depends on conditions. Its target for ${conditions.join(', ')} is printed; choose another with --conditions.`,
    )
  }
}

/** A path relative to the root, where the printed config will be. */
export const fromRoot = ({ workspace }: Table, path: Path): string => relative(workspace.root, path)
