import type { Compiler } from '@rspack/core'
import type { Path } from '../../../common/paths.ts'
import { NAME } from '../../../common/errors.ts'
import { toNative } from '../../../common/paths.ts'
import { onDriveOf } from '../../../host/spelling.ts'

/**
 * For the editor's rule in watch mode. Rspack resolves again only the imports of changed files, and has no hook to rebuild
 * a module. So outdated importers are added to the watcher's list, which a rebuild reads (Rspack 2.3, src/Compiler.ts).
 */
export function reportAsModified(compiler: Compiler, outdated: ReadonlySet<Path>): void {
  compiler.hooks.compile.tap(NAME, () => {
    if (!outdated.size) return
    const importers = [...outdated].map(importer => toNative(onDriveOf(compiler.context, importer)))
    compiler.modifiedFiles = new Set([...(compiler.modifiedFiles ?? []), ...importers])
  })
}
