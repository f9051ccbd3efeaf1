import type { Engine } from '../../core/engine.ts'
import type { Match, Rule } from '../../core/types.ts'
import type { Specifier } from '../../edit/specifier.ts'
import { patternsOf, rulesFor } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { dirname, isRelative, relative } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { conditionsOf, everyBranch } from './conditions.ts'

/** The `!` of the glob `!@/drafts/*` */
const NEGATION = /^!/

/** Whether the text is only the start of a name, or a glob, so that no single file answers it. */
export const isPartial = ({ kind }: Specifier): boolean => kind === 'prefix' || kind === 'path'

/** The first rule that takes a partial name. A catch-all takes it only if its first folder is there. */
export function matchPartial(engine: Engine, specifier: Specifier, importer: string): Match | undefined {
  const text = specifier.text.replace(NEGATION, '')
  if (isRelative(text)) return undefined
  const matchesOf = (name: string): Match[] => engine.matches(name, importer, conditionsOf(specifier))
  const matches = [...matchesOf(text + ANY), ...matchesOf(text)]
  return matches.find(
    ({ rule }) => !isCatchAll(rule) || startsInFolder(engine, text, importer, conditionsOf(specifier)),
  )
}

/** With `baseUrl`, `components/x` is a file if the project has that folder, and else may be any virtual module. */
export function startsInFolder(
  engine: Engine,
  name: string,
  importer: string,
  conditions?: readonly string[],
): boolean {
  if (!name.includes('/')) return false
  const targets = engine.matches(name.split('/')[0], importer, conditions).flatMap(match => match.targets)
  return targets.some(target => target.kind === 'path' && engine.disk.isFolder(target.path))
}

/** The relative form of a computed name's start, if one serves however the name goes on. */
export function relativePrefix(
  engine: Engine,
  specifier: Specifier,
  importer: string,
  { rule, targets }: Match,
): string | undefined {
  const { text } = specifier
  const isNarrower = (other: Rule): boolean =>
    other.key !== rule.key && patternsOf(other).some(pattern => pattern.startsWith(text))
  if (specifier.kind !== 'prefix' || rulesFor(engine, importer).some(isNarrower)) return undefined
  const dependsOnConditions = everyBranch(engine, text + ANY, importer, []).length > 1
  if (dependsOnConditions) return undefined
  const present = targets
    .filter(target => target.kind === 'path')
    .filter(({ path }) => engine.disk.isFolder(dirname(path)))
  // Built code has each target twice: in the output, and among the sources for what is not compiled.
  const [first, ...others] = present.filter((target, index) => !index || !target.only)
  if (!first?.path.endsWith(ANY) || others.length) return undefined
  return relative(dirname(importer), first.path).slice(0, -ANY.length)
}
