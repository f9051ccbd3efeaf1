import type { Path } from '../common/paths.ts'
import type { Change } from '../edit/text-file.ts'
import fs from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { AliasError, codeOf, messageOf, NAME } from '../common/errors.ts'
import { toNative, toPath } from '../common/paths.ts'

/** `.unplugin-aliases-123-0.tmp`, with the id of the process that wrote it. */
const DRAFT = new RegExp(`^\\.${NAME}-(\\d+)-\\d+\\.tmp$`)

/**
 * Replaces files safely. Each is written beside its original and then renamed over it, so a kill leaves it all old or
 * all new. Nothing is renamed until all are written, and renames follow the given order. `flush` also guards against a
 * power cut.
 */
export function replaceFiles(changes: readonly Change[], { flush = false } = {}): void {
  const drafts: { draft: string; real: string }[] = []
  let replaced = 0
  let file = ''
  try {
    for (const { before, after, isNew } of changes) {
      file = toNative(before.path)
      const real = isNew ? file : fs.realpathSync(file)
      const draft = join(dirname(real), `.${NAME}-${process.pid}-${drafts.length}.tmp`)
      drafts.push({ draft, real })
      if (isNew) fs.writeFileSync(draft, after.bytes, { flag: 'wx', flush })
      else writeDraft(draft, after.bytes, fs.statSync(real), flush)
    }
    for (const { before, isNew } of changes) {
      file = toNative(before.path)
      const isAsRead = isNew
        ? !fs.lstatSync(file, { throwIfNoEntry: false })
        : fs.readFileSync(file).equals(before.bytes)
      if (!isAsRead) throw new Error('something else changed it meanwhile')
    }
    for (const { draft, real } of drafts) {
      file = real
      fs.renameSync(draft, real)
      replaced++
    }
  } catch (error) {
    for (const { draft } of drafts.slice(replaced)) remove(draft)
    const state = replaced ? `${replaced} of ${changes.length} files were replaced before it.` : 'Nothing was changed.'
    throw new AliasError(`Cannot be replaced (${messageOf(error)}). ${state}`, { file: toPath(file) })
  }
}

function writeDraft(path: string, bytes: Buffer, { mode, uid, gid }: fs.Stats, flush: boolean): void {
  remove(path)
  fs.writeFileSync(path, bytes, { flag: 'wx', mode: 0o600, flush })
  try {
    fs.chownSync(path, uid, gid)
  } catch {
    // Only a privileged user may change a file's owner.
  }
  fs.chmodSync(path, mode)
}

/** Removes those of the files that are drafts left behind by a killed run. */
export function removeAbandonedDrafts(paths: readonly Path[]): void {
  for (const path of paths.map(one => toNative(one))) {
    const owner = path.endsWith('.tmp') && DRAFT.exec(basename(path))?.[1]
    if (owner && !isRunning(Number(owner))) remove(path)
  }
}

function remove(draft: string): void {
  try {
    fs.unlinkSync(draft)
  } catch {
    // A leftover draft does no harm, and this error must not hide the one that matters.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0)
  } catch (error) {
    return codeOf(error) === 'EPERM'
  }
}
