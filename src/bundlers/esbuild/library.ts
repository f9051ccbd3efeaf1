// Without `bundle`, esbuild resolves no import, and copies each specifier to the output.
import type { Answer } from '../../core/types.ts'
import type { Edit } from '../../edit/splice.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import type { Script } from './script.ts'
import { rename } from '../../edit/splice.ts'
import { computedEdits, mayComputeAlias } from '../shared/computed.ts'
import { importRequestOf, outputSpecifier, privateAlias } from '../shared/library.ts'
import { quotedNames } from '../shared/quoted-names.ts'
import { specifiersToRewrite } from '../shared/source-specifiers.ts'

const LOADED = ['import', 'dynamic', 'require', 'mock']
/** `require.resolve`, `jest.mock`, `createRequire(…)(…)`: calls that `quotedNames` does not see. */
const MAY_NAME_IN_OTHER_CALL = /(?:require|meta)\.resolve|\b(?:jest|vi)\b|createRequire|__require/

/** Writes each alias as the relative import of its target. */
export function unbundledEdits(session: Session, { code, file, loader }: Script): Edit[] {
  if (!mayHoldAlias(session, code, file)) return []
  const specifiers = specifiersToRewrite(session, code, file, `source.${loader}`).filter(
    ({ takenBy }) => takenBy !== 'local',
  )
  const edits = specifiers.flatMap(specifier => {
    if (!LOADED.includes(specifier.kind)) return []
    const importRequest = importRequestOf(specifier, file)
    const answer = aliasToReplace(session, importRequest)
    if (!answer) return []
    const written = outputSpecifier(session, importRequest, answer)
    if (written) return rename(code, specifier, written)
    // esbuild drops an import that is used only as a type.
    const isDeclared = session.ask({ ...importRequest, requestType: 'declaration' })?.kind === 'file'
    if (!isDeclared && !specifier.isOptional)
      session.warn(`${session.miss(importRequest).message}\n  The alias is left in the output.`)
    return []
  })
  const computed = specifiers.filter(({ isPrefix, text }) => isPrefix && !isMapped(session, text, file))
  return [...edits, ...computedEdits(session, code, computed, file)]
}

/** The names of an import map stay, since the browser that loads the output resolves them. */
function aliasToReplace(session: Session, importRequest: ImportRequest): Answer | undefined {
  const answer = privateAlias(session, importRequest)
  return answer?.rule.source === 'importMap' ? undefined : answer
}

function isMapped({ engine }: Session, prefix: string, file: string): boolean {
  return engine.matches(`${prefix}*`, file)[0]?.rule.source === 'importMap'
}

function mayHoldAlias(session: Session, code: string, file: string): boolean {
  const names = quotedNames(code)
  if (MAY_NAME_IN_OTHER_CALL.test(code) || mayComputeAlias(session, names, file)) return true
  return names.some(({ text, keyword }) =>
    aliasToReplace(session, importRequestOf({ text, isRequire: keyword === 'require' }, file)),
  )
}
