// What a command prints to stderr about the project itself.
import type { Skipped } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import { count, note } from './terminal.ts'

const MAX_MISSING_CONFIGS = 3

export function noteWarnings(workspace: Workspace): void {
  const { warnings } = workspace
  // Before an install, every config of a monorepo may lack its base.
  const hidden = warnings.filter(({ code }) => code === 'missing-config').slice(MAX_MISSING_CONFIGS)
  for (const warning of warnings)
    if (!hidden.includes(warning)) note(`${workspace.showPlace(warning)}: ${warning.message}`)
  if (hidden.length) note(`${count(hidden.length, 'more config')} cannot be found. The command "check" lists them.`)
}

export function noteSkipped(workspace: Workspace, skipped: readonly Skipped[]): void {
  for (const place of skipped) note(`${workspace.showPlace(place)}: Skipped, because ${place.cause}.`)
}
