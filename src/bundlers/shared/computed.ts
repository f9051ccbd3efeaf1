// Hosts follow import(`./lang/${code}.ts`) only when it starts with a relative path, and never ask a plugin about it.
import type { Path } from '../../common/paths.ts'
import type { QuotedName } from '../../edit/quoted-names.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { ComputedName } from '../../emit/specifiers/narrower-keys.ts'
import type { Session } from './session.ts'
import { append, dirname, toNative, upTo } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { looksLikeAlias } from '../../common/specifier.ts'
import { IMPORT } from '../../core/index.ts'
import { endingIn, narrowerKeyWarning } from '../../emit/specifiers/narrower-keys.ts'
import { relativeStart, resolvePrefix } from '../../emit/specifiers/prefix.ts'
import { pathOf } from './twin.ts'

/** Whether a script with these quoted names may have a computed import that starts with an alias. */
export function mayComputeAlias(session: Session, names: QuotedName[], importer: Path): boolean {
  return names.some(
    ({ keyword, text, isPrefix }) =>
      isPrefix && keyword !== 'from' && text !== '' && hostPrefix(session, text, importer),
  )
}

/** The replacement for the fixed start of a computed name: a relative path, or a package. */
export function hostPrefix(session: Session, start: string, importer: Path): string | undefined {
  if (start[0] === '.') return undefined
  // The session is asked too, because it logs the request for rebuilds and knows a framework's own rules.
  const isAlias = session.ask({ specifier: `${start}*`, importer, conditions: IMPORT, requestType: 'pattern' })
  const prefix = isAlias && resolvePrefix(session.engine, start, importer, IMPORT)
  if (!prefix || 'request' in prefix) return prefix?.request
  const linkPath = append(prefix.path, ANY)
  const path = pathOf(session, { linkPath, path: session.engine.disk.realFile(linkPath) }, importer)
  return relativeStart(dirname(importer), upTo(path, -ANY.length))
}

/** The new text for a specifier, if it is the fixed start of a computed import or of a computed `new URL()`. */
export function computedStart(
  session: Session,
  code: string,
  { kind, text, end, ending }: Specifier,
  importer: Path,
): string | undefined {
  // In `new URL()`, a start that could be a folder's name means that folder.
  const isComputedUrl = kind === 'path' && code.startsWith('${', end) && looksLikeAlias(text)
  const name = { start: text, mayEndAs: endingIn(ending) }
  return kind === 'prefix' || isComputedUrl ? checkedPrefix(session, name, importer) : undefined
}

/** Like `hostPrefix`, and warns about the values that the host will not find there. */
export function checkedPrefix(session: Session, name: ComputedName, importer: Path): string | undefined {
  const prefix = hostPrefix(session, name.start, importer)
  const warning = prefix && narrowerKeyWarning(session.engine, name, importer, IMPORT)
  if (warning) session.warn(warning)
  return prefix
}

/** Returns a function that warns that a file's aliases stay as they are, and why. */
export const warnOfSkipping =
  (session: Session, file: Path) =>
  (cause: string): void =>
    session.warn(`${toNative(file)}: The aliases in this file are not rewritten, because ${cause}.`)
