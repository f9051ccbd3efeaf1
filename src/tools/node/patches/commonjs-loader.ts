// The private part of Node's CommonJS loader that our hook needs: lib/internal/modules/cjs/loader.js, 20.19 to 24.
// `module.registerHooks` is missing in Node 20 and skips `require.resolve` in early releases, so the loader is patched
// in every version.
import { AliasError } from '../../../common/errors.ts'

export type Parent = { filename?: string | null } | null | undefined

export interface CommonJsLoader {
  _load: (specifier: string, parent: Parent, ...rest: unknown[]) => unknown
  _resolveFilename: (specifier: string, parent: Parent, isMain?: boolean, options?: { paths?: string[] }) => string
}

export function commonJsLoader(): CommonJsLoader {
  const loader = process.getBuiltinModule('node:module') as Partial<CommonJsLoader>
  if (loader._load && loader._resolveFilename) return loader as CommonJsLoader
  throw new AliasError(
    `Aliases cannot apply to require(): Node ${process.version} lacks Module._resolveFilename or _load.`,
  )
}
