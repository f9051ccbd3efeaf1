// What our resolver must know of Metro and Expo beyond `resolver.resolveRequest`.
import type { NativePath, Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { dirname, join, toNative } from '../../common/paths.ts'
import { matchPaths } from '../../core/index.ts'

/** Metro's errors have no code, and each copy of metro-resolver has classes of its own (0.84, src/errors). So they are told by name. */
const NOT_FOUND_ERRORS = ['FailedToResolveNameError', 'FailedToResolvePathError', 'PackageImportNotResolvedError']

/** For the relative twin. If an error is renamed, it is thrown on, and the build fails with it. */
export const isNotFound = (error: unknown): boolean =>
  NOT_FOUND_ERRORS.includes((error as Error | undefined)?.constructor.name ?? '')

/**
 * For the editor's rule. Expo applies the app's tsconfig to every importer outside `node_modules`, so it would answer a
 * package's miss with a file of the app's (@expo/cli 57, src/start/server/metro/createTypescriptResolver.ts).
 * Where that could happen, this gives a made-up importer in `node_modules` to ask with.
 */
export function originClearOfAppPaths(engine: Engine, specifier: string, importer: Path): NativePath | undefined {
  const { path, scope } = engine.importer(importer)
  const app = engine.configs.ofApp()
  const mayMisapply = app && app !== scope.owner?.config && (app.baseUrl || matchPaths(app, specifier))
  return mayMisapply ? toNative(join(dirname(path), 'node_modules/_')) : undefined
}
