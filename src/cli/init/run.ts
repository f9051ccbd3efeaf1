import type { Run } from '../commands.ts'
import type { Changes } from './changes.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { removeAbandonedDrafts, replaceFiles } from '../../edit/replace.ts'
import { diffOf } from '../migrate/diff.ts'
import { readTree } from '../project/files.ts'
import { PLATFORM_EXTENSIONS } from '../../emit/specifiers/platforms.ts'
import { noteSkipped } from '../project/sources.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../project/workspace.ts'
import { colors, count, note, output } from '../terminal.ts'
import { changesOf, getsLine } from './changes.ts'
import { commandsFor } from './install.ts'
import { findPackages } from './package.ts'
import { Plan } from './plan.ts'
import { Survey } from './survey.ts'
import { aliasTable } from './table.ts'
import { describeHolds } from './wording.ts'

export const run: Run = (_, flags) => {
  const workspace = new Workspace({ ...flags, fallbackExtensions: [...COMPONENT_EXTENSIONS, ...PLATFORM_EXTENSIONS] })
  const tree = readTree(workspace)
  const surveys = findPackages(workspace, tree).map(owner => new Survey(owner))
  const plan = new Plan(surveys)
  const changes = changesOf(plan)
  const report = describe(workspace, plan, changes)
  if (flags.write) {
    removeAbandonedDrafts([...tree.files, ...tree.ignored])
    write(changes)
  }
  output(report.filter(Boolean).join('\n\n'))
  workspace.noteWarnings()
  noteSkipped(workspace, tree.skipped)
  note(`\n${summaryOf(changes.whole.length, flags.write)}`)
  return 0
}

function write({ steps: [declarations, tools] }: Changes): void {
  replaceFiles(declarations, { flush: true })
  try {
    replaceFiles(tools, { flush: true })
  } catch (error) {
    if (declarations.length) note('The aliases are now declared. What follows is about the configs of the tools.')
    throw error
  }
}

/** The paragraphs of the report. */
function describe(workspace: Workspace, plan: Plan, changes: Changes): string[] {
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
        getsLine(plan, survey, setup) &&
        setup.rows.some(row => row.remove && !row.prefersOption),
    ),
  )
  return [
    ...(tables.length
      ? tables
      : ['No aliases are declared yet. Add them to "paths" in tsconfig.json or jsconfig.json, as "@/*": ["./src/*"].']),
    hasTools ? '' : `No config of a tool that ${NAME} serves was found.`,
    changes.whole.map(change => diffOf(change, workspace.show(change.before.path))).join('\n'),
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

function summaryOf(changed: number, isWritten: boolean | undefined): string {
  if (!changed) return 'Nothing to change.'
  const files = count(changed, 'file')
  return isWritten
    ? `Changed ${files}.`
    : `${files} would change. Add --write to change ${changed > 1 ? 'them' : 'it'}.`
}
