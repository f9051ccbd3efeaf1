import type { TextFile } from '../../edit/text-file.ts'
import type { ChangeSet } from '../../project/change-set.ts'
import type { Plan } from './plan.ts'
import type { OldPlugin, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import { basename } from '../../common/paths.ts'

export const leavingPlugins = (plan: Plan, setup: Setup): OldPlugin[] =>
  plan.blocked.has(setup) ? [] : (setup.oldPlugins ?? []).filter(({ rows }) => rows.every(row => plan.leaves(row)))

export const getsLine = (plan: Plan, survey: Survey, setup: Setup): boolean =>
  !setup.isWired && !plan.blocked.has(setup) && !survey.bases.get(setup)!.length

/** The declarations are written first, so that a kill never leaves an alias removed from a tool and not yet declared. */
export function changesOf(plan: Plan): ChangeSet {
  const { all: declarations, changes } = plan.declarations
  changes.endStep()
  const edited = plan.surveys.flatMap(survey => editConfigs(plan, survey))
  // module-alias must keep its aliases in package.json until every script has the new hook.
  const isManifest = ({ path }: TextFile): number => Number(basename(path) === 'package.json')
  for (const file of edited.sort((a, b) => isManifest(a) - isManifest(b))) {
    changes.put(file)
    // A tool's config was edited as it is on disk, without the declarations.
    for (const { at, value } of declarations.filter(declaration => declaration.file === file.path))
      changes.setJson(file.path, at, value)
  }
  return changes
}

function editConfigs(plan: Plan, survey: Survey): TextFile[] {
  for (const setup of survey.setups) {
    for (const row of setup.rows) if (plan.leaves(row)) row.remove?.()
    for (const plugin of leavingPlugins(plan, setup)) plugin.remove()
    if (getsLine(plan, survey, setup)) setup.wire!()
  }
  return [...survey.owner.documents.values()].flatMap(document => {
    const after = document?.editor.finish()
    return after && after.text !== document!.script.text ? [after] : []
  })
}
