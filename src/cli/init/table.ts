// Each alias against each place that declares it.
import type { Outcome } from './outcome.ts'
import type { Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import type { Use } from './uses.ts'
import { isAbsolute, withoutSlash } from '../../core/paths.ts'
import { mappingsFor } from '../../core/sources/catalog.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { colors, table } from '../terminal.ts'
import { declaredOutcome, identityOf, outcomeOf } from './outcome.ts'
import { stateBefore } from './proof.ts'
import { UNKNOWN_TARGET } from './rows.ts'
import { specifierFor } from './survey.ts'

interface Column {
  title: string
  outcomeFor: (use: Use) => Outcome | undefined
}

const NONE = '-'

/** No lines if there is no alias. */
export function aliasTable(survey: Survey): string[] {
  const { engine, importer, workspace } = survey.owner
  const declared = mappingsFor(engine, importer).filter(({ rule }) => rule.source !== 'exports')
  const ofTools = [...survey.mappings.values()].flat().filter(({ pattern }) => pattern)
  const patterns = [...new Set([...declared, ...ofTools].map(({ pattern }) => pattern))].sort()
  if (!patterns.length) return []
  const files = new Set(declared.flatMap(({ rule }) => rule.locate()?.file ?? []).map(workspace.show))
  const columns: Column[] = [
    { title: [...files].join(', ') || 'editor', outcomeFor: use => declaredOutcome(engine, use) },
    ...survey.setups.filter(isResolver).map(setup => toolColumn(survey, setup)),
  ]
  const show = (target: string): string =>
    (isAbsolute(target) ? workspace.show(withoutSlash(target)) : target).replaceAll(ANY, '*')
  const rows = patterns.map(pattern => {
    const use: Use = { text: specifierFor(pattern), importer, place: { file: importer }, kind: 'name' }
    const outcomes = columns.map(column => column.outcomeFor(use))
    const cells = outcomes.map(outcome => outcome?.targets.map(show).join(', ') ?? NONE)
    return [pattern, ...cells, verdictOf(outcomes)]
  })
  const [head, ...body] = table([['Alias', ...columns.map(column => column.title), ''], ...rows])
  return [colors.bold(head), ...body.map((line, index) => (rows[index].at(-1) === 'DIFFERS' ? colors.red(line) : line))]
}

/** Not a tool that only adds to another, or that leaves scripts to one. */
const isResolver = ({ tool, rows, rewrites, bases }: Setup): boolean =>
  rows.length > 0 || !(rewrites || bases?.length || tool === 'Storybook' || tool === 'Nuxt')

function toolColumn(survey: Survey, setup: Setup): Column {
  const { engine } = survey.owner
  const state = stateBefore(survey, setup)
  const namesakes = survey.setups.filter(other => other.tool === setup.tool && isResolver(other))
  const inFile = namesakes.filter(other => other.place.file === setup.place.file)
  const title = namesakes.length > inFile.length ? survey.owner.nameOf(setup.place.file) : setup.tool
  const fallbacks = [...state.rows, ...(setup.builtIn ?? [])].filter(row => row.isFallback)
  const rewriters = survey.setups.filter(other => other.rewrites === 'scripts' && other !== setup && !setup.readsTypes)
  const outcomeFor = (use: Use): Outcome | undefined => {
    const outcome =
      outcomeOf(state, use) ?? rewriters.map(other => outcomeOf(stateBefore(survey, other), use)).find(Boolean)
    if (outcome) return outcome
    if (state.rows.some(row => row.isOpaque)) return { targets: [UNKNOWN_TARGET], isCertain: false }
    // No file answers a pattern, so a row that needs one has passed it on.
    const row = fallbacks.find(
      ({ rewrite, patterns }) =>
        rewrite(use.text, use.importer, engine)?.length && (!patterns.length || use.text === ANY),
    )
    if (!row) return undefined
    return row.patterns.length
      ? { targets: row.rewrite(use.text, use.importer, engine)!, isCertain: false }
      : declaredOutcome(engine, use)
  }
  return { title: inFile.length > 1 ? `${title} (${inFile.indexOf(setup) + 1})` : title, outcomeFor }
}

function verdictOf(outcomes: (Outcome | undefined)[]): string {
  const known = outcomes.filter(outcome => outcome && outcome.targets[0] !== UNKNOWN_TARGET) as Outcome[]
  if (new Set(known.map(identityOf)).size > 1) return 'DIFFERS'
  return outcomes.includes(undefined) ? 'not everywhere' : ''
}
