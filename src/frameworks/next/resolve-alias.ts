// Turbopack's `resolveAlias`, which is one table for all files.
import type { Path } from '../../common/paths.ts'
import type { Engine, Mapping, Rule, Target } from '../../core/index.ts'
import type { Gap, Table } from '../../emit/tables/table.ts'
import type { NextProject } from './project.ts'
import { relative } from '../../common/paths.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { isSubpathRule } from '../../core/index.ts'
import { covers, withoutCatchAll } from '../../emit/tables/packages.ts'
import { pathsOf } from '../../emit/tables/table.ts'

type Rows = Record<string, string | string[]>

/** A key that is not a name: `./old/*`, `../a.js`, `/a.js`, or `*` alone. */
const PATH_OR_CATCH_ALL = /^\.{0,2}\/|^\*$/

/** What a written `.js` may stand for, in TypeScript's order. */
const SOURCES_OF_JS = ['.ts', '.tsx', '.js', '.jsx']

/**
 * Builds `resolveAlias`. Rules that Turbopack reads itself are left out: for those it sees edits, knows the conditions
 * and skips `node_modules`.
 */
export function resolveAliasOf(next: NextProject, table: Table): { resolveAlias: Rows; gaps: Gap[] } {
  const nativeRules = rulesThatNextReads(next, table.app)
  const isNative = ({ rule }: Mapping): boolean => isSubpathRule(rule) || nativeRules.includes(rule)
  const hasCatchAll = table.mappings.some(mapping => mapping.pattern === '*' && !isNative(mapping))
  const { mappings, gaps: tableGaps } = hasCatchAll ? withoutCatchAll(next.engine, table) : table
  const notNative = mappings.filter(mapping => !isNative(mapping))

  const resolveAlias: Rows = {}
  const gaps = [...tableGaps]
  const addRow = (pattern: string, targets: string[]): void => {
    resolveAlias[pattern] ??= targets.length > 1 ? targets : targets[0]
  }
  for (const mapping of mappings) {
    const { rule, pattern } = mapping
    if (isSubpathRule(rule) || PATH_OR_CATCH_ALL.test(pattern)) continue
    // The table beats the tsconfig, so a key that Turbopack reads is repeated where a shorter row would hide it.
    const isNeeded = !isNative(mapping) || notNative.some(other => covers(other.pattern, pattern))
    const targets = [...new Set(mapping.targets.flatMap(target => targetTexts(next, target)))]
    const cause = whyNoRow(next.engine, mapping, targets)
    if (cause) {
      if (isNeeded) gaps.push({ rule, cause })
      continue
    }
    if (isNeeded) addRow(pattern, targets)
    // Turbopack does not find `sum.ts` for `sum.js`.
    if (endsInStar(mapping)) {
      const sources = targets.flatMap(target => SOURCES_OF_JS.map(extension => target + extension))
      addRow(`${pattern}.js`, sources)
    }
  }
  dropHidingJsRows(resolveAlias, mappings)
  return { resolveAlias, gaps }
}

function rulesThatNextReads({ engine, ownConfig }: NextProject, app: Path): Rule[] {
  const config = engine.importer(app).scope.owner?.config
  if (!config || config.path !== ownConfig) return []
  const rules = config.paths.map(entry => entry.rule)
  if (config.baseUrl) rules.push(config.ruleOf('baseUrl'))
  return rules.filter(rule => !rule.targets.some(target => target.includes('${configDir}')))
}

function targetTexts({ engine, folder }: NextProject, target: Target): string[] {
  if (target.kind === 'path') return pathsOf(engine, target).map(path => relative(folder, path))
  return target.kind === 'package' ? [target.request] : []
}

function whyNoRow(engine: Engine, { rule, pattern, targets }: Mapping, texts: string[]): string | undefined {
  if (!texts.length || targets.some(target => target.kind === 'url')) return 'it leads to no file'
  // The table applies inside `node_modules` too, which is right only for the `alias` option.
  if (rule.source !== 'alias' && mayMatchPackage(engine, pattern))
    return 'it would also match the imports of installed packages'
  return undefined
}

function mayMatchPackage(engine: Engine, pattern: string): boolean {
  if (pattern[0] === '*') return true
  const name = packageNameOf(pattern)
  if (name === undefined) return false
  return name.includes('*') ? !name.includes('/') : engine.packages.find(name, engine.root) !== undefined
}

const endsInStar = ({ pattern, targets }: Mapping): boolean =>
  pattern.endsWith('*') && targets.every(target => target.kind === 'path' && target.path.endsWith('*'))

/** Removes each row that was added for `.js` and would hide a longer key that has no row. */
function dropHidingJsRows(rows: Rows, mappings: Mapping[]): void {
  const patterns = mappings.map(mapping => mapping.pattern)
  const withoutRow = patterns.filter(pattern => !(pattern in rows) && !(`${pattern}.js` in rows))
  const samples = withoutRow.map(pattern => (pattern.endsWith('*') ? `${pattern}.js` : pattern))
  for (const key of Object.keys(rows)) {
    const wasAdded = key.endsWith('*.js') && !patterns.includes(key)
    if (wasAdded && samples.some(sample => covers(key, sample))) delete rows[key]
  }
}
