import type { Run } from '../commands.ts'
import { AliasError } from '../../common/errors.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../../project/workspace.ts'
import { count, note, output, outputJson, quote } from '../terminal.ts'
import { unknown } from '../usage.ts'
import { check } from './check.ts'
import { SEVERITIES } from './findings.ts'
import { toJson, toReports, toText } from './report.ts'
import { withoutSilenced } from './silence.ts'

/** `0`, `25`, or ESLint's `-1` for no limit */
const LIMIT = /^(?:\d+|-1)$/

export const run: Run = (paths, flags) => {
  const maxWarnings = limitFrom(flags['max-warnings'])
  const ignored = codesFrom(flags.ignore)
  const workspace = new Workspace({ ...flags, fallbackExtensions: COMPONENT_EXTENSIONS })
  const { findings, sources } = check(workspace, paths)
  const reports = toReports(workspace, withoutSilenced(workspace, findings, ignored))
  const errors = reports.filter(({ severity }) => severity === 'error')
  const warnings = reports.filter(({ severity }) => severity === 'warning')
  if (flags.json) outputJson(toJson(reports))
  else output(toText(errors, warnings, sources))
  const hasTooMany = warnings.length > maxWarnings
  if (hasTooMany) note(`Found ${count(warnings.length, 'warning')}, and --max-warnings allows ${maxWarnings}.`)
  return errors.length || hasTooMany ? 1 : 0
}

function limitFrom(flag = '-1'): number {
  if (!LIMIT.test(flag)) throw new AliasError(`--max-warnings takes a whole number, not ${quote(flag)}.`)
  return flag === '-1' ? Infinity : Number(flag)
}

function codesFrom(flag: readonly string[] = []): string[] {
  const codes = flag.flatMap(value => value.split(',')).map(code => code.trim())
  const stray = codes.find(code => !Object.hasOwn(SEVERITIES, code))
  if (stray !== undefined) throw unknown('code', stray, Object.keys(SEVERITIES))
  return codes
}
