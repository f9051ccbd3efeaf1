// The table that `init` prints: one row for each alias, and one column for each tool.
import type { Outcome, State } from './outcome.ts'
import type { Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import type { Use } from './uses.ts'
import { withoutSlash } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { mappingsFor } from '../../core/index.ts'
import { colors, table } from '../terminal.ts'
import { declaredOutcome, identityOf, outcomeOf } from './outcome.ts'
import { stateBefore } from './proof.ts'
import { UNKNOWN_TARGET } from './rows.ts'
import { isPath } from './setup.ts'
import { specifierFor } from './survey.ts'

interface Column {
  title: string
  outcomeFor: (use: Use) => Outcome | undefined
}

const NONE = '-'

/** The table's lines. Empty if there is no alias. */
export function aliasTable(survey: Survey): string[] {
  const { engine, importer, workspace } = survey.owner
  const declared = mappingsFor(engine, importer).filter(({ rule }) => rule.source !== 'exports')
  const ofTools = [...survey.mappings.values()].flat()
  const patterns = [...new Set([...declared, ...ofTools].map(({ pattern }) => pattern))].sort()
  if (!patterns.length) return []
  const files = new Set(declared.flatMap(({ rule }) => rule.locate()?.file ?? []).map(workspace.show))
  const columns: Column[] = [
    { title: [...files].join(', ') || 'editor', outcomeFor: use => declaredOutcome(engine, use) },
    ...survey.setups.filter(isResolver).map(setup => toolColumn(survey, setup)),
  ]
  const show = (target: string): string => {
    const shown = isPath(target) ? workspace.show(withoutSlash(target)) : target
    return shown === ANY ? './*' : shown.replaceAll(ANY, '*')
  }
  const rows = patterns.map(pattern => {
    const use: Use = { text: specifierFor(pattern), importer, place: { file: importer }, kind: 'name' }
    const outcomes = columns.map(column => column.outcomeFor(use))
    const cells = outcomes.map(outcome => outcome?.targets.map(show).join(', ') ?? NONE)
    return [pattern, ...cells, verdictOf(outcomes)]
  })
  const [head, ...body] = table([['Alias', ...columns.map(column => column.title), ''], ...rows])
  return [colors.bold(head), ...body.map((line, index) => (rows[index].at(-1) === 'DIFFERS' ? colors.red(line) : line))]
}

/** Whether a tool gets a column. One that only adds to another tool, or leaves scripts to another, does not. */
const isResolver = ({ tool, rows, rewrites, bases, cause }: Setup): boolean =>
  rows.length > 0 || !(rewrites || bases?.length || tool === 'Storybook' || tool === 'Nuxt' || cause === 'recipe')

function toolColumn(survey: Survey, setup: Setup): Column {
  const state = stateBefore(survey, setup)
  // Babel's rows apply in every tool that runs Babel.
  const babel = survey.setups.filter(other => other.rewrites === 'scripts' && !setup.readsTypes)
  const states = [state, ...babel.map(other => stateBefore(survey, other))]
  const outcomeFor = (use: Use): Outcome | undefined =>
    states.map(one => outcomeOf(one, use)).find(Boolean) ?? presumedOutcome(state, use)
  return { title: titleOf(survey, setup), outcomeFor }
}

function titleOf({ setups, owner }: Survey, setup: Setup): string {
  const namesakes = setups.filter(other => other.tool === setup.tool && isResolver(other))
  const inFile = namesakes.filter(other => other.place.file === setup.place.file)
  const title = namesakes.length > inFile.length ? owner.nameOf(setup.place.file) : setup.tool
  return inFile.length > 1 ? `${title} (${inFile.indexOf(setup) + 1})` : title
}

/** The outcome for a pattern. No file matches a pattern, so the rows that need a file have skipped it. */
function presumedOutcome({ setup, rows, engine }: State, use: Use): Outcome | undefined {
  for (const row of [...rows, ...(setup.builtIn ?? [])]) {
    const targets = row.rewrite(use.text, use.importer, engine)
    if (!targets?.length) continue
    const readsTsconfig = !row.patterns.length
    if (readsTsconfig) return declaredOutcome(engine, use)
    if (use.text === ANY) return { targets, isCertain: false }
  }
  return rows.some(row => row.isOpaque) ? { targets: [UNKNOWN_TARGET], isCertain: false } : undefined
}

function verdictOf(outcomes: (Outcome | undefined)[]): string {
  const known = outcomes.filter(outcome => outcome && outcome.targets[0] !== UNKNOWN_TARGET) as Outcome[]
  if (new Set(known.map(identityOf)).size > 1) return 'DIFFERS'
  return outcomes.includes(undefined) ? 'not everywhere' : ''
}
