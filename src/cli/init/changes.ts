import type { TextFile } from '../../edit/text-file.ts'
import type { ChangeSet } from '../../project/change-set.ts'
import type { Plan } from './plan.ts'
import type { OldPlugin, Setup } from './setup.ts'
import type { Survey } from './survey.ts'
import { basename } from '../../common/paths.ts'

export const leavingPlugins = (plan: Plan, setup: Setup): OldPlugin[] =>
  plan.blocked.has(setup) ? [] : (setup.oldPlugins ?? []).filter(({ rows }) => rows.every(row => plan.leaves(row)))

export const getsPlugin = (plan: Plan, survey: Survey, setup: Setup): boolean =>
  !setup.isWired && !plan.blocked.has(setup) && !survey.bases.get(setup)!.length

/**
 * The changes of a plan. The declarations are written first, so a killed run never leaves an alias that is removed from
 * a tool and not yet declared.
 */
export function changesOf(plan: Plan): ChangeSet {
  const { all: declarations, changes } = plan.declarations
  changes.endStep()
  const edited = plan.surveys.flatMap(survey => editConfigs(plan, survey))
  // module-alias must keep its aliases in package.json until every script has the new hook.
  const isManifest = ({ path }: TextFile): number => Number(basename(path) === 'package.json')
  for (const file of edited.sort((a, b) => isManifest(a) - isManifest(b))) {
    changes.put(file)
    // The config was edited from its text on disk, so its declarations are applied again.
    for (const { at, value } of declarations.filter(declaration => declaration.file === file.path))
      changes.setJson(file.path, at, value)
  }
  return changes
}

function editConfigs(plan: Plan, survey: Survey): TextFile[] {
  for (const setup of survey.setups) {
    for (const row of setup.rows) if (plan.leaves(row)) row.remove?.()
    for (const plugin of leavingPlugins(plan, setup)) plugin.remove()
    if (getsPlugin(plan, survey, setup)) setup.wire!()
  }
  return [...survey.owner.documents.values()].flatMap(document => {
    const after = document?.editor.finish()
    return after && after.text !== document!.script.text ? [after] : []
  })
}
