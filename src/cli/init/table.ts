// The table that `init` prints: one row for each alias, and one column for each tool.
import type { Engine } from '../../core/index.ts'
import type { Outcome, State } from './outcome.ts'
import type { Copy, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import type { Use } from './uses.ts'
import { showFrom, withoutSlash } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { mappingsFor, patternsOf } from '../../core/index.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { colors, count, table } from '../terminal.ts'
import { declaredOutcome, identityOf, outcomeOf } from './outcome.ts'
import { stateBefore } from './proof.ts'
import { candidatesFor, UNKNOWN_TARGET } from './rows.ts'
import { isPath } from './setup.ts'
import { specifierFor } from './survey.ts'

interface Column {
  title: string
  /** A copy need not have every alias. */
  isCopy?: boolean
  outcomeFor: (use: Use) => Outcome | undefined
}

const NONE = '-'
/** The most rows that are shown, besides those that differ. */
const MAX_ROWS = 10
/** The longest target that is repeated in each column. */
const MAX_REPEATED = 16

/** The table's lines, with paths from the package's folder. Empty if there is no alias. */
export function aliasTable(survey: Survey): string[] {
  const { engine, importer, folder } = survey.owner
  const declared = mappingsFor(engine, importer).filter(
    ({ rule, pattern }) =>
      rule.source === 'selfName' || (rule.source !== 'exports' && patternsOf(rule).includes(pattern)),
  )
  const ofCopies = survey.copies.flatMap(copy => copy.rows).map(row => survey.mappingsOf(row))
  const ofTools = [...survey.mappings.values(), ...ofCopies].flat()
  const patterns = [...new Set([...declared, ...ofTools].map(({ pattern }) => pattern))].sort()
  if (!patterns.length) return []
  const files = new Set(declared.flatMap(({ rule }) => rule.locate()?.file ?? []).map(file => showFrom(folder, file)))
  const columns: Column[] = [
    { title: [...files].join(', ') || 'editor', outcomeFor: use => declaredOutcome(engine, use) },
    ...survey.setups.filter(isResolver).map(setup => toolColumn(survey, setup)),
    ...survey.copies.map(copy => copyColumn(survey, copy)),
  ]
  const show = (target: string): string => {
    const shown = isPath(target) ? showFrom(folder, withoutSlash(target)) : target
    return shown === ANY ? './*' : shown.replaceAll(ANY, '*')
  }
  const rows = patterns.map(pattern => {
    const use: Use = { text: specifierFor(pattern), importer, place: { file: importer }, kind: 'name' }
    const outcomes = columns.map(column => column.outcomeFor(use))
    const cells = outcomes.map(outcome => (outcome ? shownTargets(outcome).map(show).join(', ') : NONE))
    const short = cells.map((cell, index) =>
      index > 0 && cell === cells[0] && cell.length > MAX_REPEATED ? 'same' : cell,
    )
    return [pattern, ...short, verdictOf(outcomes.filter((outcome, index) => outcome || !columns[index].isCopy))]
  })
  const differs = (row: string[]): boolean => row.at(-1) === 'DIFFERS'
  const shown = rows.filter((row, index) => index < MAX_ROWS || differs(row))
  const [head, ...body] = table([['Alias', ...columns.map(column => column.title), ''], ...shown])
  const more =
    rows.length > shown.length ? [`… and ${count(rows.length - shown.length, 'more alias', 'more aliases')}`] : []
  return [colors.bold(head), ...body.map((line, index) => (differs(shown[index]) ? colors.red(line) : line)), ...more]
}

/** An outcome's targets, without the fallbacks that a file made needless. */
const shownTargets = ({ targets, file }: Outcome): string[] =>
  file ? [targets.find(target => file.startsWith(withoutExtension(target))) ?? targets[0]] : targets

/** Whether a tool gets a column. One that only adds to another tool, or leaves scripts to another, does not. */
export const isResolver = ({ tool, rows, rewrites, bases, cause }: Setup): boolean =>
  rows.length > 0 || !(rewrites || bases?.length || tool === 'Storybook' || tool === 'Nuxt' || cause === 'recipe')

function toolColumn(survey: Survey, setup: Setup): Column {
  return { title: titleOf(survey, setup), outcomeFor: resolverOf(survey, setup) }
}

function copyColumn({ owner, copies }: Survey, copy: Copy): Column {
  const { tool, place } = copy
  const title = copies.some(other => other !== copy && other.tool === tool) ? owner.nameOf(place.file) : tool
  return { title, isCopy: true, outcomeFor: use => outcomeOf(stateOfCopy(owner.engine, copy), use) }
}

const stateOfCopy = (engine: Engine, copy: Copy): State => ({
  setup: { ...copy, line: '', isWired: false, hasOwnExtensions: true },
  rows: copy.rows,
  isWired: false,
  engine,
})

/** Returns the function that says how a tool resolves a name today. */
export function resolverOf(survey: Survey, setup: Setup): Column['outcomeFor'] {
  const state = stateBefore(survey, setup)
  // Babel's rows apply in every tool that runs Babel.
  const babel = survey.setups.filter(other => other.rewrites === 'scripts' && !setup.readsTypes)
  const states = [state, ...babel.map(other => stateBefore(survey, other))]
  return use => states.map(one => outcomeOf(one, use)).find(Boolean) ?? presumedOutcome(state, use)
}

function titleOf({ setups, owner }: Survey, setup: Setup): string {
  const namesakes = setups.filter(other => other.tool === setup.tool && isResolver(other))
  const inFile = namesakes.filter(other => other.place.file === setup.place.file)
  const title = namesakes.length > inFile.length ? owner.nameOf(setup.place.file) : setup.tool
  return inFile.length > 1 ? `${title} (${inFile.indexOf(setup) + 1})` : title
}

/**
 * The outcome of a name that no row has answered. No file matches a pattern, so the rows that need a file have skipped
 * it. Most tools also read "imports" by themselves.
 */
function presumedOutcome({ setup, rows, engine }: State, use: Use): Outcome | undefined {
  for (const row of [...candidatesFor(rows, use.text), ...(setup.builtIn ?? [])]) {
    const targets = row.rewrite(use.text, use.importer, engine)
    if (!targets?.length) continue
    const readsTsconfig = !row.patterns.length
    if (readsTsconfig) return declaredOutcome(engine, use)
    if (use.text === ANY) return { targets, isCertain: false }
  }
  const isInImports = engine.matches(use.text, use.importer).some(({ rule }) => rule.source === 'imports')
  if (isInImports && !setup.lacksImports) return declaredOutcome(engine, use)
  return setup.hasUnknownResolver || rows.some(row => row.isOpaque)
    ? { targets: [UNKNOWN_TARGET], isCertain: false }
    : undefined
}

function verdictOf(outcomes: (Outcome | undefined)[]): string {
  const known = outcomes.filter(outcome => outcome && outcome.targets[0] !== UNKNOWN_TARGET) as Outcome[]
  if (new Set(known.map(identityOf)).size > 1) return 'DIFFERS'
  return outcomes.includes(undefined) ? 'not everywhere' : ''
}
