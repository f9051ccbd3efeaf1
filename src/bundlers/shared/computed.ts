// Hosts follow import(`./lang/${code}.ts`) only when it starts with a relative path, and never ask a plugin about it.
import type { Edit } from '../../edit/splice.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { QuotedName } from './quoted-names.ts'
import type { Session } from './session.ts'
import { IMPORT } from '../../core/engine.ts'
import { looksLikeAlias } from '../../core/specifier.ts'
import { rename } from '../../edit/splice.ts'

/** Whether a script with these names is worth parsing for `computedEdits`. */
export function mayComputeAlias(session: Session, names: QuotedName[], importer: string): boolean {
  return names.some(
    ({ keyword, text, isPrefix }) =>
      isPrefix && keyword !== 'from' && text !== '' && text[0] !== '.' && resolvePrefix(session, text, importer),
  )
}

/** What the fixed start of a computed name stands for: a relative path or a package. */
export function resolvePrefix(
  session: Session,
  prefix: string,
  importer: string,
  conditions: readonly string[] = IMPORT,
): string | undefined {
  const answer = session.ask({ specifier: `${prefix}*`, importer, conditions, requestType: 'pattern' })
  let pattern = answer?.kind === 'package' ? answer.request : undefined
  if (answer?.kind === 'file') pattern = session.relativeImport(session.pathOf(answer, importer), importer)
  // With a bare `baseUrl` folder as its whole fixed part, the name may as well be a package's.
  if (answer?.rule.key === '*' && !prefix.includes('/')) return undefined
  return pattern?.endsWith('*') && pattern !== `${prefix}*` ? pattern.slice(0, -1) : undefined
}

export function computedEdits(
  session: Session,
  code: string,
  specifiers: Specifier[],
  importer: string,
  conditions?: readonly string[],
): Edit[] {
  return specifiers.flatMap(specifier => {
    // In `new URL()`, a start that could be a folder's name is a relative path.
    const isComputedUrl =
      specifier.kind === 'path' && code.startsWith('${', specifier.end) && looksLikeAlias(specifier.text)
    const prefix =
      (specifier.kind === 'prefix' || isComputedUrl) &&
      specifier.takenBy !== 'local' &&
      specifier.text[0] !== '.' &&
      resolvePrefix(session, specifier.text, importer, conditions)
    return prefix ? rename(code, specifier, prefix) : []
  })
}
