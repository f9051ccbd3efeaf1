// Without `bundle`, esbuild resolves no import, and copies each specifier to the output.
import type { Loader } from 'esbuild'
import type { Edit } from '../../edit/splice.ts'
import type { Session } from '../shared/session.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { rename } from '../../edit/splice.ts'
import { computedEdits } from '../shared/computed.ts'
import { importRequestOf, outputSpecifier, privateAlias } from '../shared/library.ts'

const LOADED = ['import', 'dynamic', 'require', 'mock']

/** Writes each alias as the relative import of its target. */
export function unbundledEdits(session: Session, code: string, file: string, loader: Loader): Edit[] {
  const specifiers = findSpecifiersIfValid(code, `source.${loader}`)
  const edits = specifiers.flatMap(specifier => {
    if (!LOADED.includes(specifier.kind)) return []
    const importRequest = importRequestOf(specifier, file)
    const answer = privateAlias(session, importRequest)
    if (!answer) return []
    const written = outputSpecifier(session, importRequest, answer)
    if (written) return rename(code, specifier, written)
    // esbuild drops an import that is used only as a type.
    const isDeclared = session.ask({ ...importRequest, requestType: 'declaration' })?.kind === 'file'
    if (!isDeclared && !specifier.isOptional)
      session.warn(`${session.miss(importRequest).message}\n  The alias is left in the output.`)
    return []
  })
  return [...edits, ...computedEdits(session, code, specifiers, file)]
}
