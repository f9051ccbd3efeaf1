// What a host must watch, or key its cache by, for our answers to stay true.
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
  inVain: Iterable<Path>,
): Dependencies {
  const pathsOf = (exists: boolean): Path[] =>
    configs.filter(([, text]) => (text !== undefined) === exists).map(([path]) => path)
  return {
    files: [...pathsOf(true), ...consulted.unreadableConfigs].map(path => toNative(path)),
    missing: [...pathsOf(false), ...inVain].map(path => toNative(path)),
  }
}

/** The paths at which a new file would change the answer. */
export function triedInVain(
  engine: Engine,
  { specifier, importer, conditions, requestType }: ImportRequest,
): { paths: Path[]; isMiss: boolean } {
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
  return toDependencies(engine, engine.configsFor(importRequest.importer), paths)
}
