import type { Compiler as RspackCompiler } from '@rspack/core'
import type { Compiler } from 'webpack'
import type { Options } from '../../core/options/options.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { applyShared } from '../webpack/common.ts'
import { guardPersistentCache } from './cache.ts'
import { assertSupported } from '../../core/versions.ts'
import { aliasSharedModules, teachExternals } from './other-resolvers.ts'
import { tapFactory } from './resolve.ts'

export function applyToRspack(compiler: RspackCompiler, options: Options): void {
  assertSupported('Rspack', compiler.webpack.rspackVersion)
  const { session, outdated, userSettings } = applyShared(compiler as unknown as Compiler, options)
  guardPersistentCache(compiler, session)
  teachExternals(compiler, session)
  aliasSharedModules(compiler, session)
  tapFactory(compiler, session, userSettings)

  // Rspack resolves again only the imports of files that changed, so outdated importers are counted among those.
  compiler.hooks.compile.tap(NAME, () => {
    if (outdated.size) compiler.modifiedFiles = new Set([...(compiler.modifiedFiles ?? []), ...outdated])
  })
}
