// Looks up a specifier in the importer's source, for the rare cases where the host does not say how it is used.
import type { Answer, Engine } from '../core/index.ts'
import type { Specifier } from './specifier.ts'
import type { ImportRequest } from '../host/import-request.ts'
import { isCatchAll } from '../core/index.ts'
import { canHoldSpecifiers, findSpecifiersIfValid } from './find.ts'
import { mayResolveByName } from '../host/offers.ts'

/** The places in the importer's source that load the specifier. */
export function usesOf(
  engine: Engine,
  { specifier, importer }: Pick<ImportRequest, 'specifier' | 'importer'>,
): Specifier[] {
  const { path } = engine.importer(importer)
  const code = canHoldSpecifiers(path) ? engine.disk.read(path) : undefined
  return code ? findSpecifiersIfValid(code, path).filter(use => use.text === specifier && use.kind !== 'type') : []
}

/**
 * Whether a miss is left to the host instead of being our error. That applies to an import that may fail on purpose. It
 * also applies if a catch-all matched a name that is not in the source: that is how plugins test for a package.
 */
export function isSpeculative(engine: Engine, importRequest: ImportRequest, answer: Answer): boolean {
  if (answer.kind !== 'missing' || !mayResolveByName(importRequest, answer)) return false
  const uses = usesOf(engine, importRequest)
  if (uses.length) return uses.every(use => use.isOptional)
  return isCatchAll(answer.rule) && !engine.disk.read(importRequest.importer)?.includes(importRequest.specifier)
}
