import type { Explanation, Trace } from '../core/index.ts'
import type { Reach } from '../project/reach.ts'
import type { Run } from './commands.ts'
import { describeAnswer, describeRule, toExplanation } from '../core/index.ts'
import { conditionsFrom } from '../project/conditions.ts'
import { namesPackage } from '../project/packages.ts'
import { reach } from '../project/reach.ts'
import { Workspace } from '../project/workspace.ts'
import { findFix } from './check/fixes.ts'
import { describeFix } from './check/wording.ts'
import { noteWarnings } from './notes.ts'
import { colors, output, outputJson, quote } from './terminal.ts'

const REASONS: Record<NonNullable<Explanation['config']>['reason'], string> = {
  includes: 'it includes the file',
  output: 'the file is its output',
  nearest: 'no config includes the file, and this is the nearest with aliases',
  named: 'it was named, by --project or the option "tsconfig"',
}

const row = (label: string, ...lines: string[]): string[] =>
  lines.map((line, index) => `  ${colors.dim((index ? '' : `${label}:`).padEnd(8))}${line}`)

export const run: Run = ([specifier], flags) => {
  const workspace = new Workspace(flags)
  const { show } = workspace
  const importer = workspace.importer(flags.from)
  const engine = workspace.engineFor(importer)
  const conditions = conditionsFrom(flags.conditions)
  const reached = reach(engine, specifier, importer, conditions)
  const { answer, code, declaration, trace } = reached
  const isPackage = namesPackage(engine, specifier, importer)
  const isMiss = answer?.kind === 'missing' && (answer.final || !isPackage) && !declaration
  noteWarnings(workspace)
  if (flags.json) {
    outputJson(toExplanation(specifier, trace, engine.disk))
    return isMiss ? 1 : 0
  }
  const reachesNothing = !answer && !code && !declaration && !isPackage
  const fix = isMiss || reachesNothing ? findFix(engine, { name: specifier, conditions }, importer, reached) : undefined
  const remark = flags.from ? '' : ' (assumed; set it with --from)'
  const paint = isMiss ? colors.red : colors.green
  const lines = [
    `${colors.bold(quote(specifier))} from ${show(importer)}${remark}`,
    ...traceRows(workspace, trace),
    ...row('answer', paint(describeResult(workspace, reached, isPackage))),
  ]
  if (declaration) lines.push(...row('types', show(declaration)))
  if (fix) lines.push(...row('fix', describeFix(fix, workspace)))
  output(lines.join('\n'))
  return isMiss ? 1 : 0
}

function traceRows({ show }: Workspace, { importer, steps }: Trace): string[] {
  const { owner } = importer.scope
  const config = owner ? `${show(owner.config.path)} (${REASONS[owner.reason]})` : 'none applies to the file'
  const rows = row('config', config)
  for (const { match, tried } of steps) {
    const paths = [...new Set(tried)].map(show)
    rows.push(...row('rule', describeRule(match.rule, show)), ...row('tried', ...paths))
  }
  if (!steps.length) rows.push(...row('rule', 'no alias matches'))
  return rows
}

function describeResult({ show }: Workspace, { answer, code, declaration }: Reach, isPackage: boolean): string {
  if (answer && answer.kind !== 'missing') return describeAnswer(answer, show)
  if (answer?.final) return 'no file: the rule blocks this specifier, or has no valid target under these conditions'
  if (answer && !isPackage) return declaration ? 'no code, only types' : describeAnswer(answer, show)
  if (code) return `left to the host, which should find ${show(code)}`
  return isPackage ? 'left to the host, as a package' : 'left to the host'
}
