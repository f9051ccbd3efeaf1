import type * as Oxc from 'oxc-resolver'
import { lazy } from '../core/lazy.ts'

const oxc = lazy<typeof Oxc>('oxc-resolver')

const AS_STYLESHEET: Oxc.NapiResolveOptions = {
  extensions: ['.css', '.scss', '.sass'],
  mainFields: ['style', 'sass'],
  conditionNames: ['style', 'sass'],
}

/** The real path of a package's stylesheet. This is rare, so no cache is kept that could grow stale. */
export function resolveStylePackage(request: string, folder: string): string | undefined {
  return new (oxc().ResolverFactory)(AS_STYLESHEET).sync(folder, request).path
}
