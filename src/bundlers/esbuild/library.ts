// Without `bundle`, esbuild resolves no import, and copies each specifier to the output.
import type { Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Edit } from '../../edit/splice.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Session } from '../shared/session.ts'
import type { Script } from './script.ts'
import { quotedNames } from '../../edit/quoted-names.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { importRequestOf } from '../../host/import-request.ts'
import { computedStart, mayComputeAlias, warnOfSkipping } from '../shared/computed.ts'
import { outputSpecifier, privateAlias } from '../shared/library.ts'

const LOADED = ['import', 'dynamic', 'require', 'mock']
/** `require.resolve`, `jest.mock`, `createRequire(…)(…)`: calls that `quotedNames` does not see. */
const MAY_NAME_IN_OTHER_CALL = /(?:require|meta)\.resolve|\b(?:jest|vi)\b|createRequire|__require/

/** Returns the edits that replace each alias with the relative import of its target. */
export function unbundledEdits(session: Session, { code, file, loader }: Script): Edit[] {
  if (!mayHoldAlias(session, code, file)) return []
  const source = { code, file: `source.${loader}`, onSkip: warnOfSkipping(session, file) }
  const rewritten = rewriteImports(source, specifier => {
    if (specifier.isPrefix)
      return isMapped(session, specifier.text, file) ? undefined : computedStart(session, code, specifier, file)
    return LOADED.includes(specifier.kind) ? nameInOutput(session, specifier, file) : undefined
  })
  return rewritten?.edits ?? []
}

function nameInOutput(session: Session, specifier: Specifier, file: Path): string | undefined {
  const importRequest = importRequestOf(specifier, file)
  const answer = aliasToReplace(session, importRequest)
  if (!answer) return undefined
  const written = outputSpecifier(session, importRequest, answer)
  if (written) return written
  // esbuild drops an import that is used only as a type.
  const isDeclared = session.ask({ ...importRequest, requestType: 'declaration' })?.kind === 'file'
  if (!isDeclared && !specifier.isOptional)
    session.warn(`${session.miss(importRequest).message}\n  The alias is left in the output.`)
}

/** The answer for an alias that must not stay in the output. Import map names stay, since the browser resolves them. */
function aliasToReplace(session: Session, importRequest: ImportRequest): Answer | undefined {
  const answer = privateAlias(session, importRequest)
  return answer?.rule.source === 'importMap' ? undefined : answer
}

function isMapped({ engine }: Session, prefix: string, file: Path): boolean {
  return engine.matches(`${prefix}*`, file)[0]?.rule.source === 'importMap'
}

function mayHoldAlias(session: Session, code: string, file: Path): boolean {
  const names = quotedNames(code)
  if (MAY_NAME_IN_OTHER_CALL.test(code) || mayComputeAlias(session, names, file)) return true
  return names.some(({ text, keyword }) =>
    aliasToReplace(session, importRequestOf({ text, isRequire: keyword === 'require' }, file)),
  )
}
