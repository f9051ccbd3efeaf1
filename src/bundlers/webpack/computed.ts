import type { Compiler } from 'webpack'
import type { Path } from '../../common/paths.ts'
import type { Session } from '../shared/session.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { dirname, relative } from '../../common/paths.ts'
import { IMPORT } from '../../core/index.ts'
import { inCaseOf } from '../../host/spelling.ts'
import { checkedPrefix } from '../shared/computed.ts'
import { importerIn } from '../shared/importers.ts'

/** `@/icons/?raw` gives `@/icons` and `?raw`. */
const FOLDER_AND_QUERY = /^([^?]*?)\/?(\?.*)?$/s

/** Resolves aliases in `require.context('@/icons')` and import(`@/lang/${code}.ts`), which both ask for a folder. */
export function resolveContexts(compiler: Compiler, session: Session): void {
  compiler.hooks.contextModuleFactory.tap(NAME, factory =>
    factory.hooks.beforeResolve.tap(NAME, data => {
      if (!data) return data
      const start = data.request.lastIndexOf('!') + 1
      const [, folder, query = ''] = FOLDER_AND_QUERY.exec(data.request.slice(start))!
      if (!folder || folder[0] === '.') return data
      const importer = importerIn(session.engine, data.context, (data as { issuer?: string }).issuer)
      const target = unlessBroken(() => relativeFolder(session, folder, importer, data.regExp))
      if (target) data.request = data.request.slice(0, start) + target + query
      return data
    }),
  )
}

function relativeFolder(
  session: Session,
  folder: string,
  importer: Path,
  files: RegExp | false | null | undefined,
): string | undefined {
  const mayEndAs = (rest: string): boolean => !files || `./${rest}`.search(files) >= 0
  const prefix = checkedPrefix(session, { start: `${folder}/`, mayEndAs }, importer)
  if (prefix) return prefix.endsWith('/') ? prefix.slice(0, -1) : prefix
  const exact = session.ask({ specifier: folder, importer, conditions: IMPORT, requestType: 'pattern' })
  return exact?.kind === 'file'
    ? relative(dirname(importer), inCaseOf(session.engine, importer, exact.linkPath))
    : undefined
}
