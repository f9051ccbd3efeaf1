import type { Specifier } from '../../edit/specifier.ts'
import type { Session } from './session.ts'
import { findSpecifiers } from '../../edit/find.ts'
import { hasParser } from '../../edit/parse.ts'
import { ParseFailure, TooDeep } from '../../edit/specifier.ts'

/**
 * The specifiers of a source that holds an alias to rewrite. Where they cannot be found, the build goes on without
 * them. `parsedAs` is a file name whose extension gives the syntax.
 */
export function specifiersToRewrite(session: Session, code: string, file: string, parsedAs = file): Specifier[] {
  const giveUp = (cause: string): Specifier[] => {
    session.warn(`${file}: The aliases in this file are not rewritten, because ${cause}.`)
    return []
  }
  if (!hasParser()) return giveUp('oxc-parser does not load. Install it with its optional dependencies')
  try {
    return findSpecifiers(code, parsedAs)
  } catch (error) {
    if (error instanceof TooDeep) return giveUp(error.message)
    // A syntax error is the host's to report.
    if (error instanceof ParseFailure) return []
    throw error
  }
}
