// The paths that our answers depend on. A host must watch them, or key its cache by them.
import type { NativePath, Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { ImportRequest } from './import-request.ts'
import { unlessBroken } from '../common/errors.ts'
import { toNative } from '../common/paths.ts'

export interface Dependencies {
  files: NativePath[]
  missing: NativePath[]
}

export function toDependencies(
  { consulted }: Engine,
  configs: [path: Path, text: string | undefined][],
  absentPaths: Iterable<Path>,
): Dependencies {
  const pathsOf = (exists: boolean): Path[] =>
    configs.filter(([, text]) => (text !== undefined) === exists).map(([path]) => path)
  return {
    files: [...pathsOf(true), ...consulted.unreadableConfigs].map(path => toNative(path)),
    missing: [...pathsOf(false), ...absentPaths].map(path => toNative(path)),
  }
}

/** The paths at which a new file would change the answer. */
export function absentPathsTriedFor(
  engine: Engine,
  { specifier, importer, conditions, requestType }: ImportRequest,
): { paths: Path[]; isMiss: boolean } {
  // A broken config is reported by the lookup itself, and is watched like any other.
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
  const { paths } = absentPathsTriedFor(engine, importRequest)
  return toDependencies(engine, engine.configsFor(importRequest.importer), paths)
}
