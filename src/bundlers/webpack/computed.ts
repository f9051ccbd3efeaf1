import type { Compiler } from 'webpack'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { IMPORT } from '../../core/engine.ts'
import { resolvePrefix } from '../shared/computed.ts'

/** `@/icons/?raw` gives `@/icons` and `?raw`. */
const FOLDER_AND_QUERY = /^([^?]*?)\/?(\?.*)?$/s

/** `require.context('@/icons')` and import(`@/lang/${code}.ts`), which both ask for a folder. */
export function resolveContexts(compiler: Compiler, session: Session): void {
  compiler.hooks.contextModuleFactory.tap(NAME, factory =>
    factory.hooks.beforeResolve.tap(NAME, data => {
      if (!data) return data
      const start = data.request.lastIndexOf('!') + 1
      const [, folder, query = ''] = FOLDER_AND_QUERY.exec(data.request.slice(start))!
      if (!folder || folder[0] === '.') return data
      const importer = (data as { issuer?: string }).issuer || session.fileIn(data.context)
      const target = session.unlessBroken(() => relativeFolder(session, folder, importer))
      if (target) data.request = data.request.slice(0, start) + target + query
      return data
    }),
  )
}

function relativeFolder(session: Session, folder: string, importer: string): string | undefined {
  const prefix = resolvePrefix(session, `${folder}/`, importer)
  if (prefix) return prefix.endsWith('/') ? prefix.slice(0, -1) : prefix
  const exact = session.ask({ specifier: folder, importer, conditions: IMPORT, requestType: 'pattern' })
  return exact?.kind === 'file' ? session.relativeImport(exact.linkPath, importer) : undefined
}
