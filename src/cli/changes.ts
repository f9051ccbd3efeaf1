// Shows and writes the change set of `init` and `migrate`.
import type { Change } from '../edit/text-file.ts'
import type { ChangeSet } from '../project/change-set.ts'
import type { ProjectIndex } from '../project/project-index.ts'
import type { Workspace } from '../project/workspace.ts'
import { removeAbandonedDrafts } from '../project/replace.ts'
import { hunksOf } from './diff.ts'
import { colors, count } from './terminal.ts'

const PAINTS: Record<string, ((text: string) => string) | undefined> = {
  '+': colors.green,
  '-': colors.red,
  '@': colors.cyan,
}

/** Writes the changes, and removes the drafts that a killed run left behind. */
export function writeChanges({ files, ignored }: ProjectIndex, changeSet: ChangeSet): void {
  removeAbandonedDrafts([...files, ...ignored])
  changeSet.write({ flush: true })
}

export const diffsOf = ({ show }: Workspace, { changes }: ChangeSet): string[] =>
  changes.map(change => diffOf(change, show(change.before.path)))

export function summaryOf({ changes: { length } }: ChangeSet, isWritten: boolean | undefined): string {
  if (!length) return 'Nothing to change.'
  const files = count(length, 'file')
  return isWritten ? `Changed ${files}.` : `${files} would change. Add --write to change ${length > 1 ? 'them' : 'it'}.`
}

/** A unified diff. `git apply` accepts it for files in UTF-8. */
function diffOf(change: Change, name: string): string {
  const { before, after } = change
  const mark = before.encoding === 'utf8' ? before.mark : ''
  const oldName = change.isNew ? '/dev/null' : `a/${name}`
  const painted = hunksOf(mark + before.text, mark + after.text).map(line => PAINTS[line[0]]?.(line) ?? line)
  return [colors.bold(`--- ${oldName}`), colors.bold(`+++ b/${name}`), ...painted].join('\n')
}
