// The aliases of one importer, in the shape that every static format starts from.
import type { Mapping } from '../../core/sources/catalog.ts'
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { Rule, Target } from '../../core/types.ts'
import type { Gap } from '../../emit/tables/table.ts'
import type { Workspace } from '../project/workspace.ts'
import { relative, withoutSlash } from '../../core/paths.ts'
import { ANY, fillStar } from '../../core/sources/patterns.ts'
import { describeRule } from '../../core/diagnostics/wording.ts'
import { withoutCatchAll } from '../../emit/tables/packages.ts'
import { everyBranch } from '../project/conditions.ts'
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
  /** `--from` named it, so the packages that it reaches have no say. */
  isForOneImporter: boolean
  config: Config | undefined
  conditions: readonly string[]
  /** The most specific first. */
  mappings: Mapping[]
  /** Says, on stderr, what the format cannot express. */
  cannot: (what: string) => void
}

export type Format = (table: Table) => string

/** The rows that a format can hold. Where a key takes a name for good, `spellsOut` replaces a catch-all by what it finds now. */
export function rowsOf(table: Table, spellsOut = false): Row[] {
  // Every tool finds a package's own name by itself.
  return (spellsOut ? spelledOut(table) : table.mappings)
    .filter(({ rule }) => rule.source !== 'exports')
    .map(({ rule, pattern, targets }) => {
      const all = targets.map(target =>
        target.kind === 'path' ? { ...target, path: withAny(target.path, pattern) } : target,
      )
      return {
        rule,
        pattern,
        targets: [...new Map(all.map(target => [JSON.stringify({ ...target, literal: undefined }), target])).values()],
      }
    })
}

function spelledOut(table: Table): Mapping[] {
  const { engine, mappings } = table
  return mappings.flatMap(mapping => {
    // `@*` takes every scoped package as `*` takes every package.
    const sigil = /^([@~$]?)\*$/.exec(mapping.pattern)?.[1]
    if (sigil === undefined) return mapping
    table.cannot(
      `${mapping.rule.source === 'baseUrl' ? '"baseUrl"' : quote(mapping.pattern)} would match packages too. The files and folders that it finds now are listed instead.`,
    )
    const spelled = withoutCatchAll(engine, { mappings: [{ ...mapping, pattern: '*' }], gaps: [], app: table.importer })
    noteGaps(table, spelled.gaps)
    return spelled.mappings
      .map(row => ({ ...row, pattern: sigil + row.pattern }))
      .filter(row => !mappings.some(known => known.pattern === row.pattern))
  })
}

export function noteGaps({ workspace, cannot }: Table, gaps: readonly Gap[]): void {
  for (const { rule, cause } of gaps)
    cannot(`${describeRule(rule, workspace.show)} is not expressed in full: ${cause}.`)
}

/** For formats that fail at a first target which is absent, or that take a path as it is written. */
export function presentTargets({ engine }: Table, { targets }: Row): Target[] {
  const present = targets.filter(target => target.kind !== 'path' || !absentPart(engine, target.path))
  return (present.length ? present : targets.slice(0, 1)).map(target => {
    return target.kind === 'path' && !target.path.includes(ANY)
      ? { ...target, path: engine.project.probe.find(target) ?? target.path }
      : target
  })
}

/** For formats that have one target per key. */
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

/** From the root, where the printed config is meant to lie. */
export const fromRoot = ({ workspace }: Table, path: string): string => relative(workspace.root, path)

/** For a row that only swaps one folder for another: the key and the target, without their `/*`. */
export function asFolders(pattern: string, target: string): [key: string, folder: string] | undefined {
  return pattern.endsWith('/*') && target.endsWith(`/${ANY}`)
    ? [pattern.slice(0, -2), withoutSlash(target.slice(0, -1))]
    : undefined
}
