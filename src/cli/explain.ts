import type { Explanation } from '../core/diagnostics/explain.ts'
import type { Run } from './commands.ts'
import type { Reach } from './project/reach.ts'
import { toExplanation } from '../core/diagnostics/explain.ts'
import { describeAnswer, describeRule } from '../core/diagnostics/wording.ts'
import { findFix } from './check/fixes.ts'
import { describeFix } from './check/wording.ts'
import { conditionsFrom } from './project/conditions.ts'
import { namesPackage } from './project/packages.ts'
import { reach } from './project/reach.ts'
import { Workspace } from './project/workspace.ts'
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
  workspace.noteWarnings()
  if (flags.json) {
    outputJson(toExplanation(specifier, trace, engine.disk))
    return isMiss ? 1 : 0
  }
  const { owner } = trace.importer.scope
  const fix =
    isMiss || !(answer || code || declaration || isPackage)
      ? findFix(engine, specifier, importer, conditions, reached)
      : undefined
  output(
    [
      `${colors.bold(quote(specifier))} from ${show(importer)}${flags.from ? '' : ' (assumed; set it with --from)'}`,
      ...row('config', owner ? `${show(owner.config.path)} (${REASONS[owner.reason]})` : 'none applies to the file'),
      ...trace.steps.flatMap(({ match, tried }) => [
        ...row('rule', describeRule(match.rule, show)),
        ...row('tried', ...[...new Set(tried)].map(show)),
      ]),
      ...(trace.steps.length ? [] : row('rule', 'no alias matches')),
      ...row('answer', (isMiss ? colors.red : colors.green)(describeResult(workspace, reached, isPackage))),
      ...(declaration ? row('types', show(declaration)) : []),
      ...(fix ? row('fix', describeFix(fix, workspace)) : []),
    ].join('\n'),
  )
  return isMiss ? 1 : 0
}

function describeResult({ show }: Workspace, { answer, code, declaration }: Reach, isPackage: boolean): string {
  if (answer?.kind === 'missing' && answer.final)
    return 'no file: the rule blocks this specifier, or has no valid target under these conditions'
  if (answer && (answer.kind !== 'missing' || !isPackage))
    return answer.kind === 'missing' && declaration ? 'no code, only types' : describeAnswer(answer, show)
  return `left to the host${code ? `, which should find ${show(code)}` : isPackage ? ', as a package' : ''}`
}
