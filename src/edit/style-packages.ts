import type * as Oxc from 'oxc-resolver'
import { lazy } from '../core/lazy.ts'

const oxc = lazy<typeof Oxc>('oxc-resolver')

const OPTIONS = {
  css: { extensions: ['.css'], mainFields: ['style'], conditionNames: ['style'] },
  sass: { extensions: ['.scss', '.sass'], mainFields: ['sass'], conditionNames: ['sass', 'style'] },
  script: { conditionNames: ['node', 'import'] },
} satisfies Record<string, Oxc.NapiResolveOptions>

/** The real path of a package's file that a stylesheet names. This is rare, so no cache is kept that could grow stale. */
export function resolveInPackage(request: string, folder: string, as: keyof typeof OPTIONS): string | undefined {
  return new (oxc().ResolverFactory)(OPTIONS[as]).sync(folder, request).path
}
