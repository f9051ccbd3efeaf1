import type { Change } from '../../edit/replace.ts'
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff'
import { colors } from '../terminal.ts'

const PAINTS: Record<string, ((text: string) => string) | undefined> = {
  '+': colors.green,
  '-': colors.red,
  '@': colors.cyan,
}

/** A unified diff, which `git apply` takes for files in UTF-8. */
export function diffOf(change: Change, name: string): string {
  const { before, after } = change
  const mark = before.encoding === 'utf8' ? before.mark : ''
  const oldName = 'isNew' in change && change.isNew ? '/dev/null' : `a/${name}`
  const patch = createTwoFilesPatch(oldName, `b/${name}`, mark + before.text, mark + after.text, undefined, undefined, {
    context: 2,
    headerOptions: FILE_HEADERS_ONLY,
  })
  const [oldHeader, newHeader, ...hunks] = patch.slice(0, -1).split('\n')
  const painted = hunks.map(line => PAINTS[line[0]]?.(line) ?? line)
  return [colors.bold(oldHeader), colors.bold(newHeader), ...painted].join('\n')
}
