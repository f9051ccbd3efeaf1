import type { Run } from '../commands.ts'
import { formatPlace } from '../../core/diagnostics/errors.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../project/workspace.ts'
import { colors, count, output, outputJson } from '../terminal.ts'
import { check } from './check.ts'
import { SEVERITIES } from './findings.ts'
import { describe } from './wording.ts'

export const run: Run = (paths, flags) => {
  const workspace = new Workspace({ ...flags, fallbackExtensions: COMPONENT_EXTENSIONS })
  const { findings, sources } = check(workspace, paths)
  const worded = findings.map(finding => {
    const {
      code,
      place: { file, line = 1, column = 1 },
    } = finding
    return {
      code,
      severity: SEVERITIES[code],
      file: workspace.show(file),
      line,
      column,
      sentences: describe(finding, workspace),
    }
  })
  // Two rules can lead to one finding.
  const reports = [...new Map(worded.map(report => [JSON.stringify(report), report])).values()]
  const errors = reports.filter(({ severity }) => severity === 'error').length
  if (flags.json) {
    outputJson(reports.map(({ sentences, ...report }) => ({ ...report, message: sentences.join(' ') })))
    return errors ? 1 : 0
  }
  for (const {
    code,
    severity,
    sentences: [cause, fix],
    ...place
  } of reports) {
    output(
      `${colors.bold(formatPlace(place))} ${(severity === 'error' ? colors.red : colors.yellow)(severity)} ${colors.dim(code)}\n  ${cause}\n  fix: ${fix}\n`,
    )
  }
  output(
    `${reports.length ? `${count(errors, 'error')} and ${count(reports.length - errors, 'warning')}` : 'No problems'} in ${count(sources, 'file')}.`,
  )
  return errors ? 1 : 0
}
