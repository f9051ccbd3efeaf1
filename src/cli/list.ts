import type { Run } from './commands.ts'
import { readTree } from './project/files.ts'
import { noteSkipped } from './project/sources.ts'
import { survey, surveyStyles } from './project/survey.ts'
import { COMPONENT_EXTENSIONS, Workspace } from './project/workspace.ts'
import { colors, output, outputJson, table } from './terminal.ts'

export const run: Run = (_, flags) => {
  const workspace = new Workspace({ ...flags, fallbackExtensions: COMPONENT_EXTENSIONS })
  const tree = readTree(workspace)
  const surveyed = survey(workspace, tree).aliases
  surveyStyles(workspace, tree, surveyed)
  const aliases = surveyed.all()
  workspace.noteWarnings()
  noteSkipped(workspace, tree.skipped)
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
