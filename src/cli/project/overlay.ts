import type { System } from '../../core/disk/system.ts'
import type { TextFile } from '../../edit/text-file.ts'
import { nodeSystem } from '../../core/disk/system.ts'

/** The disk as it would be with these files written. */
export function overlay(files: Iterable<TextFile>): System {
  const contents = new Map([...files].map(file => [nodeSystem.realpath(file.path), file.bytes]))
  const read = (path: string): Buffer => contents.get(nodeSystem.realpath(path)) ?? nodeSystem.read(path)
  // Spelled out, so that a new way to read cannot slip past the overlay.
  const { windows, ignoresCase, cwd, list, stat, realpath } = nodeSystem
  return { windows, ignoresCase, cwd, list, stat, realpath, read }
}
