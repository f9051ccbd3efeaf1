// Where a host's default order of extensions gives way to TypeScript's.
import type { Project } from './project.ts'
import type { FileAnswer } from './types.ts'
import { basename, dirname, withoutSlash } from './paths.ts'
import { isDeclaration, isJavaScript } from './scripts.ts'

/**
 * Whether our file stands although the host completed the open target to `hostFile`, as with `a.js` where we have `a.ts`.
 * `userExtensions` are those that the user listed for the host: a file with one of them is the user's choice.
 */
export function outranks(
  { disk, probe, packages }: Project,
  answer: FileAnswer,
  hostFile: string,
  userExtensions: readonly string[] = [],
): boolean {
  const [ours, theirs] = [answer.path, hostFile].map(file => disk.inner(file))
  if (theirs === ours || theirs === disk.inner(answer.linkPath)) return false
  if (isDeclaration(ours)) return isJavaScript(theirs)
  const target = withoutSlash(answer.target)
  const hasIndex = disk.isFolder(target) && !packages.manifest(target)
  const stems = hasIndex ? [target, `${target}/index`] : [target]
  /** The extension with which the target gives this file. */
  const extensionOf = (file: string): string | undefined =>
    probe.extensions.find(extension =>
      stems.some(stem => {
        const candidate = disk.file(dirname(stem), basename(stem) + extension)
        return candidate !== undefined && (candidate === file || disk.realFile(candidate) === file)
      }),
    )
  const theirExtension = extensionOf(theirs)
  return theirExtension !== undefined && !userExtensions.includes(theirExtension) && extensionOf(ours) !== undefined
}
