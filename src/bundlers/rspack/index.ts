import type { Compiler as RspackCompiler } from '@rspack/core'
import type { Compiler } from 'webpack'
import type { Options } from '../../core/index.ts'
import { NAME } from '../../common/errors.ts'
import { toNative } from '../../common/paths.ts'
import { assertSupported } from '../../common/versions.ts'
import { applyShared } from '../webpack/common.ts'
import { guardPersistentCache } from './cache.ts'
import { wrapExternals } from './patches/externals.ts'
import { aliasSharedModules } from './patches/federation.ts'
import { tapFactory } from './resolve.ts'

export function applyToRspack(compiler: RspackCompiler, options: Options): void {
  assertSupported('Rspack', compiler.webpack.rspackVersion)
  const { session, outdated, userSettings } = applyShared(compiler as unknown as Compiler, options)
  guardPersistentCache(compiler, session)
  wrapExternals(compiler, session)
  aliasSharedModules(compiler, session)
  tapFactory(compiler, session, userSettings)

  // Rspack resolves again only the imports of changed files, so we list the outdated importers as changed.
  compiler.hooks.compile.tap(NAME, () => {
    if (outdated.size)
      compiler.modifiedFiles = new Set([
        ...(compiler.modifiedFiles ?? []),
        ...[...outdated].map(importer => toNative(importer)),
      ])
  })
}
