import type { System } from '../../core/system.ts'
import type { TextFile } from '../../edit/text-file.ts'
import { nodeSystem } from '../../core/system.ts'

/** The disk as it would be with these files written. */
export function overlay(files: Iterable<TextFile>): System {
  const contents = new Map([...files].map(file => [nodeSystem.realpath(file.path), file.bytes]))
  return { ...nodeSystem, read: path => contents.get(nodeSystem.realpath(path)) ?? nodeSystem.read(path) }
}
