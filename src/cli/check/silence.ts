// Removes the findings that the user has turned off.
import type { Path } from '../../common/paths.ts'
import type { Workspace } from '../../project/workspace.ts'
import type { Finding } from './findings.ts'
import { memo } from '../../common/memo.ts'
import { LINE_END } from '../../common/text.ts'
import { readText } from '../../project/sources.ts'

/** `// unplugin-aliases-disable-next-line unused-alias -- why`, in any kind of comment. `next-` is captured, then the rest. */
const DIRECTIVE = /(?:\/\/|\/\*|<!--)[\s*]*unplugin-aliases-disable-(next-)?line(?![\w-]*\w)(.*)/
/** The end of a comment, such as `-->`, or the `--` before a reason */
const END_OF_CODES = /\*\/|--/
/** `unused-alias` */
const CODE = /[\w-]+/g

/** Drops the findings that a comment or `--ignore` turns off. `ignored` holds the codes of that flag. */
export function withoutSilenced(workspace: Workspace, findings: Finding[], ignored: readonly string[]): Finding[] {
  const linesByFile = new Map<string, string[]>()
  const linesOf = (file: Path): string[] => memo(linesByFile, file, () => readText(file)?.text.split(LINE_END) ?? [])
  return findings.filter(({ code, place: { file, line } }) => {
    if (ignored.includes(code)) return false
    if (line === undefined) return true
    const lines = linesOf(file)
    return !silences(lines[line - 1], code, false) && !silences(lines[line - 2], code, true)
  })
}

function silences(line: string | undefined, code: string, isForNextLine: boolean): boolean {
  const directive = DIRECTIVE.exec(line ?? '')
  if (!directive || Boolean(directive[1]) !== isForNextLine) return false
  const codes: string[] = directive[2].split(END_OF_CODES)[0].match(CODE) ?? []
  return !codes.length || codes.includes(code)
}
