// Finds what `init --check` fails for: a table that disagrees with the declaration, and an alias that a tool lacks.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { Row, Setup } from './setup.ts'
import type { Mapping, Survey } from './survey.ts'
import type { Remark } from './wording.ts'
import { memo } from '../../common/memo.ts'
import { dirname, withoutSlash } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { isCatchAll } from '../../core/index.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { quote } from '../terminal.ts'
import { declaredOutcome, fileAt } from './outcome.ts'
import { TEST_FILE } from './package.ts'
import { stateBefore } from './proof.ts'
import { BELONGS_TO_TOOL, isPath } from './setup.ts'
import { specifierFor } from './survey.ts'
import { isResolver, resolverOf } from './table.ts'

export function findDrift(survey: Survey): Remark[] {
  const { setups, copies } = survey
  const remarkAt = (place: Place, text: string | undefined): Remark[] =>
    text ? [{ place: survey.owner.workspace.showPlace(place), text }] : []
  return [
    ...[...setups, ...copies]
      .flatMap(({ rows }) => effectiveMappings(survey, rows))
      .filter(({ row }) => !isDeliberate(survey, row))
      .flatMap(({ row, mapping }) => remarkAt(row.place, disagreement(survey, row, mapping))),
    ...setups.filter(isResolver).flatMap(setup => remarkAt(setup.place, lackOf(survey, setup))),
  ]
}

/** What the rows of one table say. Of several rows for one key, the tool takes the first. */
function effectiveMappings(survey: Survey, rows: readonly Row[]): { row: Row; mapping: Mapping }[] {
  const byPattern = new Map<string, { row: Row; mapping: Mapping }>()
  for (const row of rows)
    for (const mapping of survey.mappingsOf(row)) memo(byPattern, mapping.pattern, () => ({ row, mapping }))
  return [...byPattern.values()]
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
  const { engine, manifestPath, project, workspace } = survey.owner
  const resolve = resolverOf(survey, setup)
  const packageOf = (file: Path): Path | undefined => engine.packages.scopeOf(dirname(file))
  // A root's test runner never loads a member that has no tests.
  const tested = new Set(
    [manifestPath, ...project.files.filter(file => TEST_FILE.test(workspace.show(file)))].map(packageOf),
  )
  const isLoaded = (file: Path): boolean => !['Jest', 'Vitest'].includes(setup.tool) || tested.has(packageOf(file))
  const lacking = survey.uses.find(use => {
    if (use.kind !== 'code' || !isLoaded(use.importer) || !survey.isAliased(use)) return false
    const outcome = resolve(use)
    const readsOtherConfig = outcome?.row?.patterns.length === 0 && outcome.row.isFallback
    return !outcome || (readsOtherConfig && outcome.file !== declaredOutcome(engine, use)!.file)
  })
  if (!lacking) return undefined
  return `${setup.tool} does not resolve ${quote(lacking.text)} at ${workspace.showPlace(lacking.place)} as it is declared.`
}
