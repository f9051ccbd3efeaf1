// Rspack's hook does not say whether a request is an `import` or a `require`. Where that matters, we read the importer.
import type { Answer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Session } from '../shared/session.ts'
import type { DependencyType } from './host-resolver.ts'
import { AliasError } from '../../common/errors.ts'
import { describeAnswer, isSubpathRule } from '../../core/index.ts'
import { usesOf } from '../../edit/uses.ts'

/**
 * The type of an import, or undefined to leave it to Rspack. `completesOtherwise` says that Rspack's settings differ
 * for the two types.
 */
export function dependencyTypeOf(
  session: Session,
  asImport: ImportRequest,
  imported: Answer | undefined,
  requireConditions: string[],
  completesOtherwise: boolean,
): DependencyType | undefined {
  const { specifier, importer } = asImport
  const hasConditions = imported ? isSubpathRule(imported.rule) : specifier[0] === '#'
  const isOpen = completesOtherwise && imported?.kind === 'file' && imported.isOpen
  if (!hasConditions && !isOpen) return 'esm'
  const asRequire = { ...asImport, conditions: requireConditions }
  const required = session.ask(asRequire)
  const isSame = (imported && describeAnswer(imported)) === (required && describeAnswer(required))
  if (isSame && !isOpen) return 'esm'

  const uses = usesOf(session.engine, asImport)
  if (uses.every(use => !use.isRequire)) return 'esm'
  if (uses.every(use => use.isRequire)) return 'commonjs'
  if (isSame) return 'esm'
  // This file both imports and requires the name. Rspack can tell the two apart, and agrees with us if each first
  // target exists as written.
  if ([asImport, asRequire].every(importRequest => firstTargetExists(session, importRequest))) return undefined
  throw new AliasError(
    `${JSON.stringify(specifier)} means one file to import and another to require, and this file does both. Rspack does not tell plugins which is which: use one of them per file, or give each target its full file name.`,
    { file: importer },
  )
}

function firstTargetExists({ engine }: Session, { specifier, importer, conditions }: ImportRequest): boolean {
  const { steps, answer } = engine.trace(specifier, importer, conditions)
  if (steps.length !== 1) return false
  const [target] = steps[0].match.targets
  if (answer?.kind !== 'file') return target?.kind === 'package'
  return target.kind === 'path' && !target.only && target.path === answer.linkPath
}
