// A finding as it is shown to the user.
import type { Workspace } from '../../project/workspace.ts'
import type { Code, Finding } from './findings.ts'
import { memo } from '../../common/memo.ts'
import { colors, count } from '../terminal.ts'
import { SEVERITIES } from './findings.ts'
import { describe } from './wording.ts'

export interface Report {
  code: Code
  severity: 'error' | 'warning'
  file: string
  line: number
  column: number
  cause: string
  fix: string
}

export function toReports(workspace: Workspace, findings: Finding[]): Report[] {
  // Two rules can lead to one finding.
  const distinct = new Map<string, Report>()
  for (const finding of findings) {
    const { code } = finding
    const { file, line = 1, column = 1 } = finding.place
    const [cause, fix] = describe(finding, workspace)
    const report = { code, severity: SEVERITIES[code], file: workspace.show(file), line, column, cause, fix }
    distinct.set(JSON.stringify(report), report)
  }
  return [...distinct.values()]
}

export const toJson = (reports: Report[]): object[] =>
  reports.map(({ cause, fix, ...report }) => ({ ...report, message: `${cause} ${fix}` }))

/** Formats the findings as text. Errors come last, so that the end of a log shows them. */
export function toText(errors: Report[], warnings: Report[], sources: number): string {
  const groups = groupBy(warnings, report => report.code)
  const totals = `${count(errors.length, 'error')} and ${count(warnings.length, 'warning')}`
  const summary = `${errors.length || warnings.length ? totals : 'No problems'} in ${count(sources, 'file')}.`
  return [...groups.map(formatGroup), ...errors.map(formatOne), summary].join('\n\n')
}

const placeOf = ({ file, line, column }: Report): string => `${file}:${line}:${column}`

function formatOne(report: Report): string {
  const { code, severity, cause, fix } = report
  const paint = severity === 'error' ? colors.red : colors.yellow
  return `${colors.bold(placeOf(report))} ${paint(severity)} ${colors.dim(code)}\n  ${cause}\n  fix: ${fix}`
}

/** Formats the warnings of one code. A fix that several share is printed once. */
function formatGroup(warnings: Report[]): string {
  if (warnings.length === 1) return formatOne(warnings[0])
  const lines = [`${colors.yellow(count(warnings.length, 'warning'))} ${colors.dim(warnings[0].code)}`]
  for (const alike of groupBy(warnings, report => report.fix)) {
    for (const report of alike) lines.push(`  ${colors.bold(placeOf(report))} ${report.cause}`)
    lines.push(`  fix: ${alike[0].fix}`)
  }
  return lines.join('\n')
}

function groupBy(reports: Report[], keyOf: (report: Report) => string): Report[][] {
  const groups = new Map<string, Report[]>()
  for (const report of reports) memo(groups, keyOf(report), () => []).push(report)
  return [...groups.values()]
}
