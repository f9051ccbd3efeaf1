import type { StyleResolver } from '../../edit/style-aliases.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { HostAlias } from './host-alias.ts'
import type { Session } from './session.ts'
import { withoutSlash } from '../../common/paths.ts'
import { hostAliasPaths, unlessHostAlias } from './host-alias.ts'

/**
 * A resolver for rewriting a source. If the host's own alias sends a name elsewhere, the name is left to the host. If
 * both agree, we answer, since the tool that reads the source knows neither alias.
 */
export function styleResolver(
  session: Session,
  hostAliases: readonly HostAlias[] = [],
  onAsk?: (request: ImportRequest) => void,
): StyleResolver {
  const { engine } = session
  return {
    engine,
    ask(request) {
      onAsk?.(request)
      const answer = session.ask(request)
      if (!answer || unlessHostAlias(session, hostAliases, request)) return answer
      const target = answer.kind === 'file' && engine.disk.real(withoutSlash(answer.target))
      return target && hostAliasPaths(session, hostAliases, request.specifier).includes(target) ? answer : undefined
    },
  }
}
