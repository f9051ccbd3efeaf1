import type { StyleResolver } from '../../edit/style-aliases.ts'
import type { HostAlias } from './host-alias.ts'
import type { ImportRequest } from './import-request.ts'
import type { Session } from './session.ts'
import { withoutSlash } from '../../core/paths.ts'
import { hostAliasPaths, unlessHostAlias } from './host-alias.ts'

/**
 * Answers for rewriting a source. A name that the host's own alias sends elsewhere is left to the host.
 * Where the two agree we answer, since the tool that reads the source knows neither.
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
