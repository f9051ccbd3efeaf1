import type { Path } from '../../common/paths.ts'
import type { ChangeSet } from '../../project/change-set.ts'
import type { Run } from '../commands.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { PLATFORM_EXTENSIONS } from '../../emit/specifiers/platforms.ts'
import { commandLine } from '../../host/shell.ts'
import { ProjectIndex } from '../../project/project-index.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../../project/workspace.ts'
import { diffsOf, summaryOf, writeChanges } from '../changes.ts'
import { noteSkipped, noteWarnings } from '../notes.ts'
import { colors, count, note, output } from '../terminal.ts'
import { changesOf, getsPlugin } from './changes.ts'
import { findDrift } from './drift.ts'
import { findPackages } from './find-packages.ts'
import { declareRequested, firstAliasCommand } from './first-alias.ts'
import { commandsFor } from './install.ts'
import { Plan } from './plan.ts'
import { Survey } from './survey.ts'
import { aliasTable } from './table.ts'
import { describeCopies, describeHolds, listRemarks } from './wording.ts'

const MAX_STRANGERS = 5

export const run: Run = (_, flags) => {
  const options = { ...flags, fallbackExtensions: [...COMPONENT_EXTENSIONS, ...PLATFORM_EXTENSIONS] }
  const onDisk = new ProjectIndex(new Workspace(options))
  const requested = flags.alias && declareRequested(findPackages(onDisk).packages, flags.alias)
  // From here on, the requested aliases count as declared.
  const project = requested ? new ProjectIndex(requested.changes.preview(options)) : onDisk
  const { workspace } = project
  const { packages, strangers } = findPackages(project)
  const all = packages.map(owner => new Survey(owner))
  // Among several packages, one that has no alias is left alone.
  const surveys = all.length > 1 ? all.filter(survey => survey.hasAliases()) : all
  if (flags.check) return check(project, surveys)
  const plan = new Plan(surveys, requested?.all ?? [])
  const changes = changesOf(plan)
  const report = [
    ...overview(workspace, all, surveys),
    ...describe(workspace, plan, changes),
    nameStrangers(workspace, strangers),
  ]
  if (flags.write) writeChanges(onDisk, changes)
  output(report.filter(Boolean).join('\n\n'))
  noteWarnings(workspace)
  noteSkipped(workspace, project.skipped)
  note(`\n${summaryOf(changes, flags.write)}`)
  return 0
}

function check({ workspace, skipped }: ProjectIndex, surveys: Survey[]): 0 | 1 {
  const problems = listRemarks(surveys.flatMap(findDrift))
  const summary = problems.length
    ? `${count(problems.length, 'problem')}. Run "${NAME} init" to see what to change.`
    : 'No tool disagrees with the declared aliases.'
  output([...problems, summary].join('\n'))
  noteWarnings(workspace)
  noteSkipped(workspace, skipped)
  return problems.length ? 1 : 0
}

/** The tables of aliases, or else the way to a first alias. Packages with the same table share it. */
function overview(workspace: Workspace, all: Survey[], surveys: Survey[]): string[] {
  const hasTools = ({ setups, copies }: Survey): boolean => setups.length + copies.length > 0
  const shown = surveys.some(hasTools) ? surveys.filter(hasTools) : surveys
  const tables = new Map<string, string[]>()
  for (const survey of shown)
    memo(tables, aliasTable(survey).join('\n'), () => []).push(
      survey.owner.folder === workspace.root ? 'the root' : workspace.show(survey.owner.folder),
    )
  tables.delete('')
  const titled = [...tables].map(([table, folders]) =>
    all.length > 1 ? `${colors.bold(`In ${folders.join(', ')}:`)}\n${table}` : table,
  )
  const app = all.find(({ setups }) => setups.some(setup => setup.yieldsToImporter)) ?? all.find(hasTools) ?? all[0]
  const offer = `No aliases are declared yet. To declare one and set up the tools, run:\n  ${firstAliasCommand(workspace, app.owner)}`
  return [
    ...titled,
    titled.length || surveys.some(survey => survey.hasAliases()) ? '' : offer,
    all.some(hasTools) ? '' : `No config of a tool that ${NAME} supports was found in this package.`,
  ]
}

function nameStrangers({ show }: Workspace, folders: Path[]): string {
  const commands = folders
    .slice(0, MAX_STRANGERS)
    .map(folder => commandLine(['npx', NAME, 'init', '--root', show(folder)]))
  const more = folders.length > MAX_STRANGERS ? [`… and ${folders.length - MAX_STRANGERS} more`] : []
  return section('Not read, because they are not workspace members. For each, run:', [...commands, ...more])
}

/** The paragraphs about the plan. */
function describe(workspace: Workspace, plan: Plan, changes: ChangeSet): string[] {
  const { surveys } = plan
  const holds = surveys.map(survey => describeHolds(plan, survey))
  // Projects that share a package.json have the same commands.
  const commands = new Set(surveys.map(survey => commandsFor(plan, survey, changes).join('\n')))
  const hooksNode = surveys.some(survey =>
    survey.setups.some(
      setup =>
        setup.tool === 'Node' &&
        getsPlugin(plan, survey, setup) &&
        setup.rows.some(row => row.remove && !row.prefersOption),
    ),
  )
  return [
    diffsOf(workspace, changes).join('\n'),
    section('Kept with their tool:', listRemarks(holds.flatMap(({ kept }) => kept))),
    section(
      'Left for you:',
      listRemarks([...holds.flatMap(({ byHand }) => byHand), ...surveys.flatMap(describeCopies)]),
    ),
    hooksNode ? 'Node now takes its aliases from the tsconfig, so deploy that file with the compiled code.' : '',
    section('Then run:', [...commands].filter(Boolean)),
  ]
}

const section = (title: string, items: string[]): string =>
  items.length
    ? [colors.bold(title), ...items.flatMap(item => item.split('\n')).map(line => `  ${line}`)].join('\n')
    : ''
