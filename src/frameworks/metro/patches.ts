// What our resolver must know of Metro and Expo beyond `resolver.resolveRequest`.
import type { NativePath, Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { dirname, join, toNative } from '../../common/paths.ts'
import { matchPaths } from '../../core/index.ts'

/**
 * The names of Metro's "not found" errors. They have no code, and each copy of metro-resolver has its own classes
 * (0.84, src/errors).
 */
const NOT_FOUND_ERRORS = ['FailedToResolveNameError', 'FailedToResolvePathError', 'PackageImportNotResolvedError']

const classOf = (error: unknown): string => (error as Error | undefined)?.constructor.name ?? ''

/** For the relative twin. If Metro renames an error, we rethrow it, and the build fails with it. */
export const isNotFound = (error: unknown): boolean => NOT_FOUND_ERRORS.includes(classOf(error))

/**
 * For no harm. A folder whose package.json leads to no file is a miss too: Metro reads no `exports` for a path, and an
 * `@types` package has no code (0.84, `resolvePackageEntryPoint` in src/resolve.js).
 */
export const isNotAtPath = (error: unknown): boolean => isNotFound(error) || classOf(error) === 'InvalidPackageError'

/**
 * For the editor's rule. Expo applies the app's tsconfig to every importer outside `node_modules`, so it would answer a
 * package's miss with the app's file (@expo/cli 57, src/start/server/metro/createTypescriptResolver.ts). If that could
 * happen, this returns a made-up importer in `node_modules` to ask with.
 */
export function originClearOfAppPaths(engine: Engine, specifier: string, importer: Path): NativePath | undefined {
  const { path, scope } = engine.importer(importer)
  const app = engine.configs.ofApp()
  const mayMisapply = app && app !== scope.owner?.config && (app.baseUrl || matchPaths(app, specifier))
  return mayMisapply ? toNative(join(dirname(path), 'node_modules/_')) : undefined
}
