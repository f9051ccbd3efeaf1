import type { Place } from '../common/errors.ts'
import type { Entry } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Workspace } from './workspace.ts'
import { codeOf, messageOf } from '../common/errors.ts'
import { childOf, dirname, toNative, upTo } from '../common/paths.ts'
import { ANY, TSCONFIG_WILDCARD } from '../common/patterns.ts'

/** A file or folder that could not be read. */
export interface Skipped extends Place {
  cause: string
}

/** Names that belong to a package manager or to version control. */
const TOOL_OWNED = new Set([
  'node_modules',
  'bower_components',
  'jspm_packages',
  '.git',
  '.hg',
  '.svn',
  '.yarn',
  '.pnp.cjs',
  '.pnp.loader.mjs',
])

/**
 * The files under a folder, sorted by name. Links are not followed: their target is either listed anyway or not the
 * project's.
 */
export function filesUnder(
  { system }: Workspace,
  top: Path,
  skipped: Skipped[],
  keeps: (path: Path, isFolder: boolean) => boolean = () => true,
  onLink?: (link: Path) => void,
): Path[] {
  const list = (folder: Path): Entry[] => {
    try {
      return system.list(toNative(folder))
    } catch (error) {
      recordUnreadable(folder, error, skipped)
      return []
    }
  }
  const files: Path[] = []
  const pending = [top]
  while (pending.length) {
    const folder = pending.pop()!
    for (const entry of list(folder)) {
      if (TOOL_OWNED.has(entry.name)) continue
      const path = childOf(folder, entry.name)
      const isKept = keeps(path, entry.isDirectory())
      if (!isKept) continue
      if (entry.isFile()) files.push(path)
      else if (entry.isDirectory()) pending.push(path)
      else onLink?.(path)
    }
  }
  return files.sort()
}

export function recordUnreadable(path: Path, error: unknown, skipped: Skipped[]): void {
  // A file that was just deleted has no imports.
  if (codeOf(error) === 'ENOENT') return
  skipped.push({ file: path, cause: `it cannot be read (${codeOf(error) ?? messageOf(error)})` })
}

/** The part of a pattern before its first wildcard, as a file or a folder. */
export function fixedPartOf(pattern: Path): Path {
  const wildcard = pattern.replace(ANY, '*').search(TSCONFIG_WILDCARD)
  return wildcard < 0 ? pattern : dirname(upTo(pattern, wildcard + 1))
}

/** The file itself, or all files below a folder. */
export const filesAt = (workspace: Workspace, path: Path): Path[] =>
  workspace.disk.isFolder(path) ? filesUnder(workspace, path, []) : [path]
