import type { Run } from './commands.ts'
import { ProjectIndex } from '../project/project-index.ts'
import { survey, surveyStyles } from '../project/survey.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../project/workspace.ts'
import { noteSkipped, noteWarnings } from './notes.ts'
import { colors, output, outputJson, table } from './terminal.ts'

export const run: Run = (_, flags) => {
  const workspace = new Workspace({ ...flags, fallbackExtensions: COMPONENT_EXTENSIONS })
  const project = new ProjectIndex(workspace)
  const surveyed = survey(project).aliases
  surveyStyles(project, surveyed)
  const aliases = surveyed.all()
  noteWarnings(workspace)
  noteSkipped(workspace, project.skipped)
  if (flags.json) {
    const entries = aliases.map(({ rule, place, imports }) => {
      const { key, source, targets } = rule
      return { key, source, targets, ...place, file: workspace.show(place.file), imports }
    })
    outputJson(entries)
    return 0
  }
  const rows = aliases.map(({ rule, place, imports }) => [
    rule.key,
    rule.targets.join(', '),
    String(imports),
    rule.source,
    workspace.showPlace(place),
  ])
  const [head, ...lines] = table([['Alias', 'Targets', 'Imports', 'Source', 'Declared in'], ...rows])
  output(lines.length ? [colors.bold(head), ...lines].join('\n') : 'No aliases are declared.')
  return 0
}
