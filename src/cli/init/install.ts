// The commands that change the project's dependencies. They are printed, never run.
import type { ChangeSet } from '../../project/change-set.ts'
import type { Plan } from './plan.ts'
import type { Survey } from './survey.ts'
import { NAME } from '../../common/errors.ts'
import { dirname } from '../../common/paths.ts'
import { escapeRegExp } from '../../common/text.ts'
import { installCommand, removeCommand } from '../../host/package-manager.ts'
import { inFolder } from '../../host/shell.ts'
import { dependenciesOf } from '../../project/packages.ts'
import { getsPlugin, leavingPlugins } from './changes.ts'
import { filesMentioning } from './mentions.ts'

export function commandsFor(plan: Plan, survey: Survey, changes: ChangeSet): string[] {
  const { owner, setups } = survey
  const folder = dirname(owner.manifestPath)
  const manager = owner.project.packageManagerOf(folder)
  const wired = setups.filter(setup => setup.isWired || getsPlugin(plan, survey, setup))
  const leaving = setups.flatMap(setup => leavingPlugins(plan, setup))
  const staying = setups.flatMap(setup => setup.oldPlugins ?? []).filter(plugin => !leaving.includes(plugin))
  const unused = leaving.flatMap(({ package: name, trace }) => {
    if (!name || !owner.fieldOf(name) || staying.some(plugin => plugin.package === name)) return []
    const mention = trace ?? new RegExp(`(?<![\\w-])${escapeRegExp(name)}(?![\\w-])`)
    return filesMentioning(owner, mention, changes).length ? [] : [name]
  })
  // A deployed server loads the hook, and has no development dependencies.
  const isForRunTime =
    leaving.some(({ package: name = '' }) => owner.fieldOf(name) === 'dependencies') &&
    wired.some(({ tool }) => tool === 'Node')
  const isListed = isForRunTime
    ? owner.fieldOf(NAME) === 'dependencies'
    : dependenciesOf(owner.engine, owner.manifestPath).includes(NAME)
  const commands = [
    ...(wired.length && !isListed ? [installCommand(manager, [NAME], isForRunTime)] : []),
    ...(unused.length ? [removeCommand(manager, [...new Set(unused)])] : []),
  ]
  return inFolder(owner.workspace.show(folder), commands)
}
