import type { Change } from '../../edit/replace.ts'
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff'
import { colors } from '../terminal.ts'

const PAINTS: Record<string, ((text: string) => string) | undefined> = {
  '+': colors.green,
  '-': colors.red,
  '@': colors.cyan,
}

/** A unified diff, which `git apply` takes for files in UTF-8. */
export function diffOf({ before, after }: Change, name: string): string {
  const mark = before.encoding === 'utf8' ? before.mark : ''
  const patch = createTwoFilesPatch(
    `a/${name}`,
    `b/${name}`,
    mark + before.text,
    mark + after.text,
    undefined,
    undefined,
    { context: 2, headerOptions: FILE_HEADERS_ONLY },
  )
  return patch
    .slice(0, -1)
    .split('\n')
    .map((line, index) => (index < 2 ? colors.bold : PAINTS[line[0]])?.(line) ?? line)
    .join('\n')
}
