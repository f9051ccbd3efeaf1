// Proves a plan before any config is edited: each tool resolves every name, before and after.
import type { Path } from '../../common/paths.ts'
import type { Declarations } from './declare.ts'
import type { Outcome, State } from './outcome.ts'
import type { Row, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import type { Use } from './uses.ts'
import { dirname, isRelative, relative } from '../../common/paths.ts'
import { isBare } from '../../common/specifier.ts'
import { isCatchAll, isSubpathRule } from '../../core/index.ts'
import { declaredOutcome, identityOf, outcomeOf } from './outcome.ts'
import { isPath } from './setup.ts'
import { specifierFor } from './survey.ts'
import { linkedFile } from './uses.ts'

export interface Proposal {
  declarations: Declarations
  leaves: (row: Row) => boolean
  hasPlugin: (survey: Survey, setup: Setup) => boolean
}

export interface Difference {
  /** The tool that differs, or undefined for the editor. */
  setup: Setup | undefined
  use: Use
  /** The row that answers now. */
  row: Row | undefined
  after: Outcome | undefined
}

/** The editor, which represents every tool that reads the declarations by itself. */
const EDITOR: Setup = {
  tool: 'The editor',
  place: { file: '' as Path },
  line: '',
  rows: [],
  isWired: true,
  readsTypes: true,
}

export function stateBefore(survey: Survey, setup: Setup): State {
  const isWired = setup.isWired || (survey.bases.get(setup) ?? []).some(base => base.isWired)
  return { setup, rows: setup === EDITOR ? [] : survey.rowsOf(setup), isWired, engine: survey.owner.engine }
}

export function findDifference(survey: Survey, proposal: Proposal): Difference | undefined {
  const engine = proposal.declarations.engineOf(survey.owner)
  const uses = distinct(survey, [...survey.uses, ...impliedUses(survey, proposal)])
  const resolvers = survey.setups.filter(setup => !setup.rewrites && !setup.readsTypes)
  const later = resolvers.map(setup => stateBefore(survey, setup))
  for (const setup of [EDITOR, ...survey.setups]) {
    const now = stateBefore(survey, setup)
    const isWired = setup === EDITOR || proposal.hasPlugin(survey, setup)
    const then = { setup, rows: now.rows.filter(row => !proposal.leaves(row)), isWired, engine }
    for (const use of uses.filter(use => concerns(setup, use))) {
      const [current, after] = [outcomeOf(now, use), outcomeOf(then, use)]
      const isTakenOver = setup.rewrites && after?.rule && !current?.row && !current?.rule
      const promised = [current, ...(isTakenOver ? laterOutcomes(later, use, after) : [])]
      const broken = promised.find(outcome => outcome?.isCertain && !isSame(survey, use, outcome, after))
      if (!broken && !startsToFail(setup, use, current, after)) continue
      return { setup: setup === EDITOR ? undefined : setup, use, row: current?.row, after }
    }
  }
}

/** Finds an aliased import that one of the project's own plugins may answer now, and would no longer be asked for. */
export function findBypassedUse(survey: Survey, setup: Setup): Use | undefined {
  const { laterResolvers } = setup
  if (!laterResolvers) return undefined
  const state = stateBefore(survey, setup)
  return survey.uses.find(use => {
    const [head] = use.text.split('/')
    const isNamed = ['"', "'", '`', '^'].some(mark => laterResolvers.includes(mark + head))
    if (!isNamed || !survey.isAliased(use) || outcomeOf(state, use)) return false
    return !isSubpathRule(declaredOutcome(state.engine, use)!.rule!)
  })
}

/**
 * Whether the build would start to fail. Our Babel plugin throws for an alias that reaches nothing, where
 * module-resolver only warns.
 */
function startsToFail(
  { rewrites }: Setup,
  { kind }: Use,
  before: Outcome | undefined,
  after: Outcome | undefined,
): boolean {
  const isMiss = after?.rule !== undefined && !after.isCertain && !isCatchAll(after.rule)
  return rewrites === 'scripts' && kind === 'code' && isMiss && !before?.rule
}

function concerns({ readsTypes, rewrites, yieldsToImporter }: Setup, { kind, text }: Use): boolean {
  if (kind === 'types') return Boolean(readsTypes)
  if (kind === 'out-of-reach') return Boolean(yieldsToImporter)
  if (rewrites === 'stylesheets') return kind === 'stylesheet'
  if (kind === 'stylesheet' && (rewrites || readsTypes)) return false
  return kind === 'code' || !isRelative(text)
}

/** How later tools resolved a name before. With the plan, it is rewritten before they see it. */
function laterOutcomes(states: readonly State[], use: Use, { targets: [target] }: Outcome): (Outcome | undefined)[] {
  const rewritten = { ...use, text: isPath(target) ? relative(dirname(use.importer), target) : target }
  return states.map(state => {
    const outcome = outcomeOf(state, use)
    // A row such as `\.css$` also matches the rewritten import.
    return outcome?.row && outcome.row === outcomeOf(state, rewritten)?.row ? undefined : outcome
  })
}

function isSame(survey: Survey, use: Use, before: Outcome, after: Outcome | undefined): boolean {
  if (use.kind === 'out-of-reach')
    return !before.row?.patterns.length || before.row.isFallback || before.row === after?.row
  if (!after) return false
  if (identityOf(before) === identityOf(after)) return true
  const isPackage = !before.row && !before.rule && isBare(use.text)
  return isPackage && after.file !== undefined && after.file === linkedFile(survey.owner, use.text, use.importer)
}

/**
 * Names to prove although nothing imports them yet: one for each key, and the target of each row that stays, since that
 * may be an alias too.
 */
function impliedUses({ owner, mappings }: Survey, proposal: Proposal): Use[] {
  const { importer } = owner
  const uses: Use[] = []
  for (const [row, ofRow] of mappings) {
    const { place } = row
    for (const { pattern, targets } of ofRow) {
      uses.push({ text: specifierFor(pattern), importer, place, kind: 'name' })
      if (proposal.leaves(row)) continue
      for (const text of targets.filter(isBare)) uses.push({ text, importer, place, kind: 'out-of-reach' })
    }
  }
  return uses
}

/** Removes duplicate uses. A name resolves alike for all files of one folder that share a config. */
function distinct({ owner }: Survey, uses: readonly Use[]): Use[] {
  const byKey = new Map<string, Use>()
  for (const use of uses) {
    const config = owner.engine.importer(use.importer).scope.owner?.config.path ?? use.importer
    const key = [use.text, use.kind, use.isRequire, dirname(use.importer), config].join('\0')
    if (!byKey.has(key)) byKey.set(key, use)
  }
  return [...byKey.values()]
}
