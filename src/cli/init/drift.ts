// Finds what `init --check` fails for: a table that disagrees with the declaration, and an alias that a tool lacks.
import type { Place } from '../../common/errors.ts'
import type { Row, Setup } from './setup.ts'
import type { Mapping, Survey } from './survey.ts'
import type { Remark } from './wording.ts'
import { withoutSlash } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { isCatchAll } from '../../core/index.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { quote } from '../terminal.ts'
import { declaredOutcome, fileAt } from './outcome.ts'
import { stateBefore } from './proof.ts'
import { BELONGS_TO_TOOL, isPath } from './setup.ts'
import { specifierFor } from './survey.ts'
import { isResolver, resolverOf } from './table.ts'

export function findDrift(survey: Survey): Remark[] {
  const { setups, copies } = survey
  const remarkAt = (place: Place, text: string | undefined): Remark[] =>
    text ? [{ place: survey.owner.workspace.showPlace(place), text }] : []
  const rows = [...setups, ...copies].flatMap(({ rows }) => rows).filter(row => !isDeliberate(survey, row))
  return [
    ...rows.flatMap(row => survey.mappingsOf(row).flatMap(one => remarkAt(row.place, disagreement(survey, row, one)))),
    ...setups.filter(isResolver).flatMap(setup => remarkAt(setup.place, lackOf(survey, setup))),
  ]
}

/** Whether a row is meant to differ from the editor, as a stub is. */
const isDeliberate = (survey: Survey, row: Row): boolean =>
  BELONGS_TO_TOOL.includes(survey.causeOf(row)) || survey.leadsToStandIn(row)

function disagreement(survey: Survey, row: Row, mapping: Mapping): string | undefined {
  const { engine, importer, workspace } = survey.owner
  const { pattern } = mapping
  const [target] = mapping.targets
  if (!isPath(target) || pattern === '*') return undefined
  const declared = declaredOutcome(engine, { text: specifierFor(pattern), importer })
  if (!declared?.rule || (isCatchAll(declared.rule) && !declared.isCertain)) {
    const uses = survey.usesOf(mapping).filter(({ kind }) => kind === 'code')
    const isUndeclared = survey.mappings.has(row) && uses.some(use => !survey.isAliased(use))
    return isUndeclared ? `${quote(pattern)} is declared only here, so the editor does not know it.` : undefined
  }
  // A row for one name under a wider key is an exception that the tool is meant to make.
  if (!pattern.includes('*') && declared.rule.key !== pattern) return undefined
  const moduleOf = (path: string): string => withoutExtension(withoutSlash(path))
  const agrees = declared.targets.some(other => moduleOf(other) === moduleOf(target))
  if (agrees || (declared.file && declared.file === fileAt(engine, target))) return undefined
  const [here, there] = [target, declared.file ?? declared.targets[0]].map(path =>
    (isPath(path) ? workspace.show(path) : path).replaceAll(ANY, '*'),
  )
  return `${quote(pattern)} leads to ${here} here, but is declared as ${there}.`
}

/** Names an aliased import that a tool cannot resolve, or for which it reads another tsconfig than the editor. */
function lackOf(survey: Survey, setup: Setup): string | undefined {
  const isUnread = setup.cause === 'unreadable' && !setup.rows.length && !setup.builtIn
  if (stateBefore(survey, setup).isWired || setup.rewrites || isUnread) return undefined
  const { engine, workspace } = survey.owner
  const resolve = resolverOf(survey, setup)
  const lacking = survey.uses.find(use => {
    if (use.kind !== 'code' || !survey.isAliased(use)) return false
    const outcome = resolve(use)
    const readsOtherConfig = outcome?.row?.patterns.length === 0 && outcome.row.isFallback
    return !outcome || (readsOtherConfig && outcome.file !== declaredOutcome(engine, use)!.file)
  })
  if (!lacking) return undefined
  return `${setup.tool} does not resolve ${quote(lacking.text)} at ${workspace.showPlace(lacking.place)} as it is declared.`
}
