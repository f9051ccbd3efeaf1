// The commands that change the project's dependencies. They are printed, never run.
import type { Changes } from './changes.ts'
import type { Package } from './package.ts'
import type { Plan } from './plan.ts'
import type { Survey } from './survey.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { ancestors, dirname, join } from '../../core/paths.ts'
import { dependenciesOf } from '../project/packages.ts'
import { isFile } from '../project/reach.ts'
import { getsLine, leavingPlugins } from './changes.ts'
import { filesMentioning } from './mentions.ts'

const MANAGERS = {
  pnpm: { lockFiles: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'add', remove: 'remove' },
  yarn: { lockFiles: ['yarn.lock'], add: 'add', remove: 'remove' },
  bun: { lockFiles: ['bun.lock', 'bun.lockb'], add: 'add', remove: 'remove' },
  npm: { lockFiles: ['package-lock.json'], add: 'install', remove: 'uninstall' },
}

type Manager = keyof typeof MANAGERS

/** Needs no quotes in any shell. */
const PLAIN_PATH = /^[\w@./-]+$/

export function commandsFor(plan: Plan, survey: Survey, { files }: Changes): string[] {
  const { owner, setups } = survey
  const manager = managerOf(owner)
  const { add, remove } = MANAGERS[manager]
  const wired = setups.filter(setup => setup.isWired || getsLine(plan, survey, setup))
  const leaving = setups.flatMap(setup => leavingPlugins(plan, setup))
  const staying = setups.flatMap(setup => setup.oldPlugins ?? []).filter(plugin => !leaving.includes(plugin))
  const unused = leaving.flatMap(({ package: name, trace }) => {
    if (!name || !owner.fieldOf(name) || staying.some(plugin => plugin.package === name)) return []
    const mention = trace ?? new RegExp(`(?<![\\w-])${escapeRegExp(name)}(?![\\w-])`)
    return filesMentioning(owner, mention, files).length ? [] : [name]
  })
  // A deployed server loads the hook, and has no development dependencies.
  const isForRunTime =
    leaving.some(({ package: name = '' }) => owner.fieldOf(name) === 'dependencies') &&
    wired.some(({ tool }) => tool === 'Node')
  const isListed = isForRunTime
    ? owner.fieldOf(NAME) === 'dependencies'
    : dependenciesOf(owner.engine, owner.manifestPath).includes(NAME)
  const isWorkspaceRoot = manager === 'pnpm' && isFile(owner.workspace.disk, join(owner.folder, 'pnpm-workspace.yaml'))
  const kind = isForRunTime ? (manager === 'npm' || manager === 'pnpm' ? ' -P' : '') : ' -D'
  const commands = [
    ...(wired.length && !isListed ? [`${manager} ${add}${isWorkspaceRoot ? ' -w' : ''}${kind} ${NAME}`] : []),
    ...(unused.length ? [`${manager} ${remove} ${[...new Set(unused)].join(' ')}`] : []),
  ]
  const folder = owner.workspace.show(owner.folder)
  const quoted = PLAIN_PATH.test(folder) ? folder : `'${folder.replaceAll("'", String.raw`'\''`)}'`
  return folder === '.' ? commands : commands.map(command => `(cd ${quoted} && ${command})`)
}

/** The nearest `packageManager` field or lock file tells. */
function managerOf({ engine, manifestPath }: Package): Manager {
  const names = Object.keys(MANAGERS) as Manager[]
  for (const folder of ancestors(dirname(manifestPath))) {
    const field = String(engine.project.packages.manifest(folder)?.data.packageManager)
    const manager =
      names.find(name => field.startsWith(`${name}@`)) ??
      names.find(name => MANAGERS[name].lockFiles.some(file => isFile(engine.disk, join(folder, file))))
    if (manager) return manager
  }
  return 'npm'
}
