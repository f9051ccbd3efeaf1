// What a command prints to stderr about the project itself.
import type { Skipped } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import { note } from './terminal.ts'

export function noteWarnings(workspace: Workspace): void {
  for (const warning of workspace.warnings) note(`${workspace.showPlace(warning)}: ${warning.message}`)
}

export function noteSkipped(workspace: Workspace, skipped: readonly Skipped[]): void {
  for (const place of skipped) note(`${workspace.showPlace(place)}: Skipped, because ${place.cause}.`)
}
