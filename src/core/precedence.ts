// Decides when TypeScript's order of extensions beats a host's default order.
import type { Path } from '../common/paths.ts'
import type { Engine } from './engine.ts'
import type { FileAnswer } from './types.ts'
import { append, childOf, withoutSlash } from '../common/paths.ts'
import { isDeclaration, isJavaScript } from '../common/scripts.ts'

/**
 * Whether our file wins although the host completed the open target to `theirs`, as with `a.js` where we have `a.ts`.
 * `userExtensions` are those that the user listed for the host: a file with one of them is the user's choice.
 */
export function outranks(
  { disk, extensions, packages }: Engine,
  answer: FileAnswer,
  theirs: Path,
  userExtensions: readonly string[] = [],
): boolean {
  const ours = answer.path
  if (theirs === ours || theirs === answer.linkPath) return false
  if (isDeclaration(ours)) return isJavaScript(theirs)
  const target = withoutSlash(answer.target)
  const hasIndex = disk.isFolder(target) && !packages.manifest(target)
  const stems = hasIndex ? [target, childOf(target, 'index')] : [target]
  /** The extension that completes the target to this file. */
  const extensionOf = (file: Path): string | undefined =>
    extensions.find(extension =>
      stems.some(stem => {
        const candidate = disk.file(append(stem, extension))
        return candidate !== undefined && (candidate === file || disk.realFile(candidate) === file)
      }),
    )
  const theirExtension = extensionOf(theirs)
  return theirExtension !== undefined && !userExtensions.includes(theirExtension) && extensionOf(ours) !== undefined
}
