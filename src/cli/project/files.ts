import type { Place } from '../../core/diagnostics/errors.ts'
import type { Entry } from '../../core/disk/system.ts'
import type { Workspace } from './workspace.ts'
import { AliasError, codeOf, messageOf } from '../../core/diagnostics/errors.ts'
import { withSlash } from '../../core/paths.ts'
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
const FOREIGN = new Set([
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
  tree.files = [
    ...new Set(
      starts.flatMap(start => {
        if (!disk.system.stat(disk.native(start)))
          throw new AliasError('No such file or folder.', { file: disk.native(start) })
        if (workspace.engine.project.isInstalled(start))
          throw new AliasError("Files in node_modules are not the project's own.", { file: disk.native(start) })
        return disk.isFolder(start) ? filesUnder(workspace, start, tree.skipped, keeps) : [start]
      }),
    ),
  ]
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
      if (codeOf(error) !== 'ENOENT')
        skipped.push({ file: folder, cause: `it cannot be read (${codeOf(error) ?? messageOf(error)})` })
      return []
    }
  }
  const files: string[] = []
  const pending = [top]
  for (let folder = pending.pop(); folder; folder = pending.pop()) {
    for (const entry of list(folder)) {
      const path = withSlash(folder) + entry.name
      if (FOREIGN.has(entry.name) || !(entry.isFile() || entry.isDirectory()) || !keeps(path, entry.isDirectory()))
        continue
      if (entry.isFile()) files.push(path)
      else pending.push(path)
    }
  }
  return files.sort()
}
