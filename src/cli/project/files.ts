import type { Place } from '../../core/diagnostics/errors.ts'
import type { Entry } from '../../core/disk/system.ts'
import type { Workspace } from './workspace.ts'
import { AliasError, codeOf, messageOf } from '../../core/diagnostics/errors.ts'
import { dirname, withSlash } from '../../core/paths.ts'
import { Gitignore } from './gitignore.ts'

/** A file or folder that could not be looked into. */
export interface Skipped extends Place {
  cause: string
}

export interface Tree {
  files: string[]
  /** The topmost files and folders that `.gitignore` left out. */
  ignored: string[]
  skipped: Skipped[]
  gitignore: Gitignore
}

/** They belong to a package manager or to version control. */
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

/** The project's own files, under the root or under the paths that the user named. */
export function readTree(workspace: Workspace, named: readonly string[] = []): Tree {
  const { disk, root } = workspace
  const tree: Tree = { files: [], ignored: [], skipped: [], gitignore: new Gitignore(disk, root) }
  const keeps = (path: string, isFolder: boolean): boolean => {
    const isIgnored = tree.gitignore.matches(path, isFolder)
    if (isIgnored) tree.ignored.push(path)
    return !isIgnored
  }
  const starts = named.length ? named.map(path => workspace.real(path)) : [root]
  const filesAt = (start: string): string[] => {
    const file = disk.native(start)
    if (!disk.system.stat(file)) throw new AliasError('No such file or folder.', { file })
    if (workspace.engine.project.isInstalled(start)) {
      throw new AliasError("Files in node_modules are not the project's own.", { file })
    }
    return disk.isFolder(start) ? filesUnder(workspace, start, tree.skipped, keeps) : [start]
  }
  tree.files = [...new Set(starts.flatMap(filesAt))]
  return tree
}

/** In the order of their names. Links are not followed: what they lead to is either met anyway or not the project's. */
export function filesUnder(
  { disk }: Workspace,
  top: string,
  skipped: Skipped[],
  keeps: (path: string, isFolder: boolean) => boolean = () => true,
): string[] {
  const list = (folder: string): Entry[] => {
    try {
      return disk.system.list(disk.native(folder))
    } catch (error) {
      recordUnreadable(folder, error, skipped)
      return []
    }
  }
  const files: string[] = []
  const pending = [top]
  while (pending.length) {
    const folder = pending.pop()!
    for (const entry of list(folder)) {
      if (TOOL_OWNED.has(entry.name) || !(entry.isFile() || entry.isDirectory())) continue
      const path = withSlash(folder) + entry.name
      const isKept = keeps(path, entry.isDirectory())
      if (!isKept) continue
      if (entry.isFile()) files.push(path)
      else pending.push(path)
    }
  }
  return files.sort()
}

export function recordUnreadable(path: string, error: unknown, skipped: Skipped[]): void {
  // What has just been deleted has no imports.
  if (codeOf(error) === 'ENOENT') return
  skipped.push({ file: path, cause: `it cannot be read (${codeOf(error) ?? messageOf(error)})` })
}

/** The `**` of `../shared/**` */
const WILDCARD = /[*?]/

/** The file or folder at which a pattern of a tsconfig's `include` starts. */
export function fixedPartOf(pattern: string): string {
  const wildcard = pattern.search(WILDCARD)
  return wildcard < 0 ? pattern : dirname(pattern.slice(0, wildcard + 1))
}
