// What a host must watch, or key its cache by, for our answers to stay true.
import type { Disk } from '../../core/disk/disk.ts'
import type { Engine } from '../../core/engine.ts'
import type { ImportRequest } from './import-request.ts'
import { unlessBroken } from '../../core/diagnostics/errors.ts'

/** Native paths. */
export interface Dependencies {
  files: string[]
  missing: string[]
}

export function toDependencies(
  disk: Disk,
  configs: [path: string, text: string | undefined][],
  inVain: Iterable<string>,
): Dependencies {
  const pathsOf = (exists: boolean): string[] =>
    configs.filter(([, text]) => (text !== undefined) === exists).map(([path]) => path)
  return {
    files: [...pathsOf(true), ...disk.unreadable].map(path => disk.native(path)),
    missing: [...pathsOf(false), ...inVain].map(path => disk.native(path)),
  }
}

/** The paths at which a new file would change the answer. */
export function triedInVain(
  engine: Engine,
  { specifier, importer, conditions, requestType }: ImportRequest,
): { paths: string[]; isMiss: boolean } {
  // The lookup itself reports a broken config, which is watched like any other.
  return (
    unlessBroken(() => {
      const { answer, steps } = engine.trace(specifier, importer, conditions, requestType)
      // The host watches the file that was found.
      const paths = steps.flatMap(step => step.tried).slice(0, answer?.kind === 'file' ? -1 : undefined)
      return { paths: paths.filter(path => !engine.disk.isFolder(path)), isMiss: answer?.kind === 'missing' }
    }) ?? { paths: [], isMiss: true }
  )
}

/** Every path whose change could alter this one answer. */
export function dependenciesOf(engine: Engine, importRequest: ImportRequest): Dependencies {
  const { paths } = triedInVain(engine, importRequest)
  return toDependencies(engine.disk, engine.configsFor(importRequest.importer), paths)
}
