import type { Compiler as RspackCompiler } from '@rspack/core'
import type { Compiler } from 'webpack'
import type { Options } from '../../core/options.ts'
import type { Handover } from './native.ts'
import { NAME } from '../../core/errors.ts'
import { applyShared } from '../webpack/shared.ts'
import { handOver, isPlainSetup } from './native.ts'
import { guardPersistentCache } from './persistent-cache.ts'
import { tapFactory } from './resolve.ts'

export function applyToRspack(compiler: RspackCompiler, options: Options): void {
  const mayHandOver = isPlainSetup(compiler)
  const { session, outdated } = applyShared(compiler as unknown as Compiler, options)
  guardPersistentCache(compiler, session)

  let handover: Handover | undefined
  let builds = 0
  compiler.hooks.compile.tap(NAME, () => {
    builds++
    if (builds === 1 && mayHandOver && !compiler.watchMode) handover = handOver(compiler, session)
    // The proof was for the first build only.
    if (builds === (handover ? 2 : 1)) tapFactory(compiler, session, handover?.keys ?? [])
    // Rspack resolves again only the imports of files that changed, so outdated importers are counted among those.
    const stale = [...outdated, ...((builds === 2 && handover?.files) || [])]
    if (stale.length) compiler.modifiedFiles = new Set([...(compiler.modifiedFiles ?? []), ...stale])
  })
}
