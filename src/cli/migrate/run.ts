import type { MIGRATIONS, Run } from '../commands.ts'
import type { Left, Migration } from './plan.ts'
import { AliasError } from '../../common/errors.ts'
import { comparePlaces } from '../../project/aliases.ts'
import { ProjectIndex } from '../../project/project-index.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../../project/workspace.ts'
import { diffsOf, summaryOf, writeChanges } from '../changes.ts'
import { noteSkipped, noteWarnings } from '../notes.ts'
import { note, output, quote } from '../terminal.ts'
import { addExtensions } from './add-extensions.ts'
import { dropBaseUrl } from './drop-base-url.ts'
import { toAliases, toRelatives } from './style.ts'
import { toImports } from './to-imports.ts'
import { CAUSES } from './wording.ts'

type Name = keyof typeof MIGRATIONS

const BY_NAME: Record<Name, Migration> = {
  'to-aliases': toAliases,
  'to-relative': toRelatives,
  'to-imports': toImports,
  'add-extensions': addExtensions,
  'drop-base-url': dropBaseUrl,
}

const EDIT_CONFIGS = [toImports, dropBaseUrl]

export const run: Run = ([name, ...paths], flags) => {
  const migration = BY_NAME[name as Name]
  if (paths.length && EDIT_CONFIGS.includes(migration))
    throw new AliasError(
      `"${name}" edits configs that affect every source, so it takes no paths. Use --root for one package.`,
    )
  const workspace = new Workspace({ ...flags, fallbackExtensions: COMPONENT_EXTENSIONS })
  const project = new ProjectIndex(workspace, paths)
  const { changes, left, notes = [] } = migration(project)
  if (flags.write) writeChanges(project, changes)
  for (const diff of diffsOf(workspace, changes)) output(diff)
  noteWarnings(workspace)
  noteSkipped(workspace, project.skipped)
  const reports = left.sort((a, b) => comparePlaces(a.place, b.place)).map(item => describeLeft(workspace, item))
  for (const text of new Set([...reports, ...notes])) note(text)
  note(summaryOf(changes, flags.write))
  return flags.check && changes.changes.length ? 1 : 0
}

function describeLeft(workspace: Workspace, { place, name, cause, see }: Left): string {
  const report = `${workspace.showPlace(place)}: ${quote(name)} is left, because ${CAUSES[cause]}.`
  return see ? `${report} See ${workspace.showPlace(see)}.` : report
}
