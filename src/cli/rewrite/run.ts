import type { Path } from '../../common/paths.ts'
import type { Flags, Run } from '../commands.ts'
import type { Build } from './builds.ts'
import type { Finished } from './pass.ts'
import type { Remark } from './retarget.ts'
import { AliasError, messageOf } from '../../common/errors.ts'
import { noteSkipped, noteWarnings } from '../notes.ts'
import { count, note, output, quote } from '../terminal.ts'
import { findBuilds } from './builds.ts'
import { rewriteBuild } from './pass.ts'

const REMARKS: Record<Remark['kind'], string> = {
  unresolved: 'matches an alias but reaches no file in the output, so it is left.',
  computed: 'starts a computed name that may lead to more than one folder, so it is left.',
  unread: 'is an alias in a place that cannot be rewritten, so it is left. Write a relative path in the source.',
  outside: 'now leads out of the output. To publish it, copy the file there before rewriting.',
  conditional: 'has several targets in "imports", none of which Node can load. It now names the one for Node.',
}

export const run: Run = async (_, flags) => {
  const builds = findBuilds(flags)
  const { workspace } = builds[0]
  const { disk } = workspace
  const folders = builds.flatMap(build => build.folders)
  noteWarnings(workspace)
  const ignored = builds.flatMap(build => build.ignoredSettings)
  for (const text of new Set(ignored.map(({ place, message }) => `${workspace.showPlace(place)}: ${message}`)))
    note(text)
  if (flags.watch) return watch(builds[0], folders, flags)
  if (!folders.some(folder => disk.isFolder(folder)))
    throw new AliasError('The output folder does not exist. Run tsc first.', { file: folders[0] })
  return rewrite(builds)
}

async function watch({ workspace }: Build, folders: Path[], flags: Flags): Promise<0> {
  const { watchFolders } = await import('./watch.ts')
  const finished: Finished = new Map()
  await watchFolders(folders, () => {
    try {
      // Configs are read again, so that an edit to `paths` applies to the compiler's next output.
      rewrite(findBuilds(flags), finished)
    } catch (error) {
      note(messageOf(error))
    }
  })
  output(`Watching ${folders.map(workspace.show).join(', ')}.`)
  return 0
}

function rewrite(builds: Build[], finished?: Finished): 0 | 1 {
  const { workspace } = builds[0]
  const results = builds.map(build => rewriteBuild(build, finished))
  const files = results.flatMap(result => result.files)
  const remarks = results.flatMap(result => result.remarks)
  const skipped = results.flatMap(result => result.skipped)
  const failures = results.flatMap(result => result.failures)
  for (const { kind, specifier, place } of remarks)
    note(`${workspace.showPlace(place)}: ${quote(specifier)} ${REMARKS[kind]}`)
  noteSkipped(workspace, skipped)
  if (builds.some(build => build.isVerbose)) for (const file of files) output(workspace.show(file))
  const imports = results.reduce((sum, result) => sum + result.imports, 0)
  // A watcher also sees its own writes, and prints nothing for them.
  if (files.length || !finished) output(`Rewrote ${count(imports, 'import')} in ${count(files.length, 'file')}.`)
  if (failures.length) throw new AliasError(failures.join('\n'))
  const leavesAlias = remarks.some(({ kind }) => ['unresolved', 'computed', 'unread'].includes(kind))
  return skipped.length || leavesAlias ? 1 : 0
}
