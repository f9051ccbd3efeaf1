import type { Entry } from '../common/files.ts'
import type { JsonPath } from '../common/json.ts'
import type { NativePath, Path } from '../common/paths.ts'
import type { System } from '../core/index.ts'
import type { Setting } from '../edit/json.ts'
import type { Change, TextFile } from '../edit/text-file.ts'
import type { WorkspaceOptions } from './workspace.ts'
import { memo } from '../common/memo.ts'
import { basename, dirname, toNative } from '../common/paths.ts'
import { nodeSystem } from '../core/index.ts'
import { removeJson, setJson } from '../edit/json.ts'
import { readTextFile, toTextFile } from '../edit/text-file.ts'
import { replaceFiles } from './replace.ts'
import { Workspace } from './workspace.ts'

/**
 * The edits that a command plans for the user's files. They stay in memory, where `preview` lets the command prove
 * them. `write` then changes all of the files or none.
 */
export class ChangeSet {
  /** The planned change of each file. */
  private readonly planned = new Map<Path, Change>()
  /** The versions of files that earlier steps write. */
  private readonly intermediate: Change[] = []
  private readonly editedInThisStep = new Set<Path>()
  /** The values that are not yet in the text of their file. Setting many at once spares a parse for each. */
  private readonly pending = new Map<Path, Setting[]>()

  /** The changes, in the order in which the files were first edited. */
  get changes(): Change[] {
    this.settle()
    return [...this.planned.values()].filter(changesText)
  }

  /** A file as it will be, if it is edited. */
  edited(path: Path): TextFile | undefined {
    this.settle()
    return this.planned.get(path)?.after
  }

  /** Plans a file's new content. `before` is the file as it was read, and is needed only for its first edit. */
  put(after: TextFile, before?: TextFile): void {
    this.pending.delete(after.path)
    const known = this.planned.get(after.path) ?? (before ? { before } : unchanged(after.path))
    this.planned.set(after.path, { ...known, after })
    this.editedInThisStep.add(after.path)
  }

  /** Plans to set a value in a JSON file. The file is created if it does not exist. */
  setJson(path: Path, at: JsonPath, value: unknown): void {
    if (!this.pending.has(path)) this.put(this.current(path))
    memo(this.pending, path, () => []).push([at, value])
  }

  removeJson(path: Path, ...keys: JsonPath[]): void {
    this.settle()
    this.put(removeJson(this.current(path), keys))
  }

  /**
   * Ends a step. What is planned so far is written before any later edit, even to the same file, so a killed run leaves
   * a project that works.
   */
  endStep(): void {
    this.intermediate.push(...this.step)
    this.editedInThisStep.clear()
  }

  /** The project as it would be after the edits so far. */
  preview(options: WorkspaceOptions): Workspace {
    return new Workspace({ ...options, system: overlay(this.changes) })
  }

  /** Writes all changes. `flush` also guards against a power cut, and takes longer. */
  write({ flush }: { flush: boolean }): void {
    replaceFiles([...this.intermediate, ...this.step], { flush })
  }

  private settle(): void {
    for (const [path, settings] of this.pending) this.put(setJson(this.current(path), settings))
  }

  private get step(): Change[] {
    this.settle()
    const changes = [...this.editedInThisStep].map(path => this.planned.get(path)!)
    return changes.filter(changesText)
  }

  private current(path: Path): TextFile {
    return memo(this.planned, path, () => unchanged(path)).after
  }
}

const changesText = ({ before, after }: Change): boolean => before.text !== after.text

function unchanged(path: Path): Change {
  const isNew = !nodeSystem.stat(toNative(path))
  const file = isNew ? toTextFile(path, Buffer.alloc(0)) : readTextFile(path)
  return { before: file, after: file, isNew }
}

/** The disk as it would be with these changes written. */
function overlay(changes: Change[]): System {
  // Each member is listed, so that a new method of `System` cannot bypass the overlay.
  const { windows, ignoresCase, cwd, list, stat, read, realpath } = nodeSystem
  const added = new Map(changes.filter(({ isNew }) => isNew).map(({ after }) => [toNative(after.path), after]))
  const edited = new Map(
    changes.filter(({ isNew }) => !isNew).map(({ after }) => [realpath(toNative(after.path)), after]),
  )
  const asFile = { isFile: () => true, isDirectory: () => false }
  const addedIn = (folder: NativePath): Entry[] =>
    [...added.values()]
      .filter(({ path }) => toNative(dirname(path)) === folder)
      .map(({ path }) => ({ ...asFile, name: basename(path) }))
  return {
    windows,
    ignoresCase,
    cwd,
    list: folder => [...list(folder), ...addedIn(folder)],
    stat: path => (added.has(path) ? { ...asFile, size: added.get(path)!.bytes.length } : stat(path)),
    read: path => (added.get(path) ?? edited.get(realpath(path)))?.bytes ?? read(path),
    realpath: path => (added.has(path) ? path : realpath(path)),
  }
}
