import type { ChangeSet } from '../../project/change-set.ts'
import type { Run } from '../commands.ts'
import { NAME } from '../../common/errors.ts'
import { PLATFORM_EXTENSIONS } from '../../emit/specifiers/platforms.ts'
import { ProjectIndex } from '../../project/project-index.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../../project/workspace.ts'
import { diffsOf, summaryOf, writeChanges } from '../changes.ts'
import { noteSkipped, noteWarnings } from '../notes.ts'
import { colors, note, output } from '../terminal.ts'
import { changesOf, getsPlugin } from './changes.ts'
import { commandsFor } from './install.ts'
import { findPackages } from './package.ts'
import { Plan } from './plan.ts'
import { Survey } from './survey.ts'
import { aliasTable } from './table.ts'
import { describeHolds } from './wording.ts'

export const run: Run = (_, flags) => {
  const workspace = new Workspace({ ...flags, fallbackExtensions: [...COMPONENT_EXTENSIONS, ...PLATFORM_EXTENSIONS] })
  const project = new ProjectIndex(workspace)
  const surveys = findPackages(project).map(owner => new Survey(owner))
  const plan = new Plan(surveys)
  const changes = changesOf(plan)
  const report = describe(workspace, plan, changes)
  if (flags.write) writeChanges(project, changes)
  output(report.filter(Boolean).join('\n\n'))
  noteWarnings(workspace)
  noteSkipped(workspace, project.skipped)
  note(`\n${summaryOf(changes, flags.write)}`)
  return 0
}

/** The paragraphs of the report. */
function describe(workspace: Workspace, plan: Plan, changes: ChangeSet): string[] {
  const { surveys } = plan
  const tables = surveys.flatMap(survey => {
    const lines = aliasTable(survey)
    const title = surveys.length > 1 ? [colors.bold(workspace.show(survey.owner.manifestPath))] : []
    return lines.length ? [[...title, ...lines].join('\n')] : []
  })
  const holds = surveys.map(survey => describeHolds(plan, survey))
  const hasTools = surveys.some(({ setups }) => setups.length)
  const hooksNode = surveys.some(survey =>
    survey.setups.some(
      setup =>
        setup.tool === 'Node' &&
        getsPlugin(plan, survey, setup) &&
        setup.rows.some(row => row.remove && !row.prefersOption),
    ),
  )
  return [
    ...(tables.length
      ? tables
      : ['No aliases are declared yet. Add them to "paths" in tsconfig.json or jsconfig.json, as "@/*": ["./src/*"].']),
    hasTools ? '' : `No config of a tool that ${NAME} serves was found.`,
    diffsOf(workspace, changes).join('\n'),
    section(
      'Kept with their tool:',
      holds.flatMap(({ kept }) => kept),
    ),
    section(
      'Left for you:',
      holds.flatMap(({ byHand }) => byHand),
    ),
    hooksNode ? 'Node now takes its aliases from the tsconfig, so deploy that file with the compiled code.' : '',
    section(
      'Then run:',
      surveys.flatMap(survey => commandsFor(plan, survey, changes)),
    ),
  ]
}

const section = (title: string, items: string[]): string =>
  items.length
    ? [colors.bold(title), ...items.flatMap(item => item.split('\n')).map(line => `  ${line}`)].join('\n')
    : ''
