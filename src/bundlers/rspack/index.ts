import type { Compiler as RspackCompiler } from '@rspack/core'
import type { Compiler } from 'webpack'
import type { Options } from '../../core/index.ts'
import { assertSupported } from '../../common/versions.ts'
import { applyShared } from '../webpack/common.ts'
import { guardPersistentCache } from './cache.ts'
import { wrapExternals } from './patches/externals.ts'
import { aliasSharedModules } from './patches/federation.ts'
import { reportAsModified } from './patches/modified-files.ts'
import { tapFactory } from './resolve.ts'

/** `defaultExtensions` is the list that Rsbuild put in the config, so it is not the user's choice. */
export function applyToRspack(compiler: RspackCompiler, options: Options, defaultExtensions?: readonly string[]): void {
  assertSupported('Rspack', compiler.webpack.rspackVersion)
  const { session, outdated, userSettings } = applyShared(compiler as unknown as Compiler, options, defaultExtensions)
  guardPersistentCache(compiler, session)
  wrapExternals(compiler, session)
  aliasSharedModules(compiler, session)
  tapFactory(compiler, session, userSettings)
  reportAsModified(compiler, outdated)
}
