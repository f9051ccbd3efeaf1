// What an importer's own source says about a specifier, for the rare cases in which the host does not tell.
import type { Rule } from '../../core/types.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { ImportRequest } from './import-request.ts'
import type { Session } from './session.ts'
import { isCatchAll } from '../../core/decide.ts'
import { basename, dirname } from '../../core/paths.ts'
import { decode } from '../../core/disk/text.ts'
import { canHoldSpecifiers, findSpecifiersIfValid } from '../../edit/find.ts'

function sourceOf({ engine }: Session, importer: string): { code: string; file: string } | undefined {
  const { disk } = engine
  const { path } = engine.importer(importer)
  return disk.file(dirname(path), basename(path))
    ? { code: decode(disk.system.read(disk.native(path))), file: path }
    : undefined
}

export function usesOf(session: Session, { specifier, importer }: ImportRequest): Specifier[] {
  const source = sourceOf(session, importer)
  return source && canHoldSpecifiers(source.file)
    ? findSpecifiersIfValid(source.code, source.file).filter(use => use.text === specifier && use.kind !== 'type')
    : []
}

/**
 * Whether a miss is the host's to judge: the import may fail on purpose, or under a catch-all such as `baseUrl`
 * it stands in no source, which is how plugins find out whether a package is installed.
 */
export function isSpeculative(session: Session, importRequest: ImportRequest, rule: Rule): boolean {
  const uses = usesOf(session, importRequest)
  if (uses.length) return uses.every(use => use.isOptional)
  return isCatchAll(rule) && !sourceOf(session, importRequest.importer)?.code.includes(importRequest.specifier)
}
