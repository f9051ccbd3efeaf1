import type { Engine } from '../../core/engine.ts'
import type { Match, Rule } from '../../core/types.ts'
import type { Specifier } from '../../edit/specifier.ts'
import { patternsOf, rulesFor } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { dirname, isRelative, relative } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { conditionsOf, everyBranch } from './conditions.ts'

/** Whether the text is only the start of a name, or a glob, so that no single file answers it. */
export const isPartial = ({ kind }: Specifier): boolean => kind === 'prefix' || kind === 'path'

/** The first rule that takes a partial name. A catch-all takes it only if its first folder is there. */
export function matchPartial(engine: Engine, specifier: Specifier, importer: string): Match | undefined {
  const text = specifier.text.replace(/^!/, '')
  if (isRelative(text)) return undefined
  const matchesOf = (name: string): Match[] => engine.matches(name, importer, conditionsOf(specifier))
  const startsInFolder = (): boolean =>
    text.includes('/') &&
    matchesOf(text.split('/')[0]).some(({ targets }) =>
      targets.some(target => target.kind === 'path' && engine.disk.isFolder(target.path)),
    )
  return [...matchesOf(text + ANY), ...matchesOf(text)].find(({ rule }) => !isCatchAll(rule) || startsInFolder())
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
  if (
    specifier.kind !== 'prefix' ||
    rulesFor(engine, importer).some(isNarrower) ||
    everyBranch(engine, text + ANY, importer, []).length > 1
  )
    return undefined
  const present = targets
    .filter(target => target.kind === 'path')
    .filter(({ path }) => engine.disk.isFolder(dirname(path)))
  // Built code has each target twice: in the output, and among the sources for what is not compiled.
  const [first, ...others] = present.filter((target, index) => !index || !target.only)
  return first?.path.endsWith(ANY) && !others.length
    ? relative(dirname(importer), first.path).slice(0, -ANY.length)
    : undefined
}
