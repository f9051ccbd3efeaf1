import type { Path } from '../common/paths.ts'
import type { Engine, Match } from '../core/index.ts'
import type { Specifier } from '../edit/specifier.ts'
import { isRelative } from '../common/paths.ts'
import { ANY } from '../common/patterns.ts'
import { isCatchAll } from '../core/index.ts'
import { conditionsOf } from '../host/import-request.ts'

/** The `!` of the glob `!@/drafts/*` */
const NEGATION = /^!/

/** Whether the text is only the start of a name, or a glob, so that it means no single file. */
export const isPartial = ({ kind }: Specifier): boolean => kind === 'prefix' || kind === 'path'

/** The first rule that matches a partial name. A catch-all counts only if the name's first folder exists. */
export function matchPartial(engine: Engine, specifier: Specifier, importer: Path): Match | undefined {
  const text = specifier.text.replace(NEGATION, '')
  if (isRelative(text)) return undefined
  const matchesOf = (name: string): Match[] => engine.matches(name, importer, conditionsOf(specifier))
  const matches = [...matchesOf(text + ANY), ...matchesOf(text)]
  return matches.find(
    ({ rule }) => !isCatchAll(rule) || startsInFolder(engine, text, importer, conditionsOf(specifier)),
  )
}

/**
 * Whether a name's first folder exists under a rule. With `baseUrl`, `components/x` is a file if it does, and otherwise
 * may be a virtual module.
 */
export function startsInFolder(engine: Engine, name: string, importer: Path, conditions?: readonly string[]): boolean {
  if (!name.includes('/')) return false
  const targets = engine.matches(name.split('/')[0], importer, conditions).flatMap(match => match.targets)
  return targets.some(target => target.kind === 'path' && engine.disk.isFolder(target.path))
}
