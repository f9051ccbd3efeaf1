// A computed import, such as import(`@/lang/${code}.ts`), has only a fixed start. This finds where that start leads.
import type { Path } from '../../common/paths.ts'
import type { Engine, Rule } from '../../core/index.ts'
import { conditionsIn } from '../../common/manifest.ts'
import { append, before, dirname, isRelative, relative, upTo } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { isCatchAll, patternsOf, rulesFor, subpathMapOf } from '../../core/index.ts'

/** A prefix is the start of a path, or the start of a request for a package. */
export type Prefix = { key: string; isCertain: boolean } & ({ path: Path } | { request: string })

/** Conditions that the syntax of an import decides, or under which nothing is loaded. */
const KNOWN_CONDITIONS = ['default', 'types', 'import', 'require']

/**
 * Where the fixed start leads: to the first target whose folder exists. `isCertain` says that it leads there
 * whatever follows it, and in every environment.
 */
export function resolvePrefix(
  engine: Engine,
  start: string,
  importer: Path,
  conditions: readonly string[],
): Prefix | undefined {
  if (isRelative(start)) return undefined
  for (const { rule, targets, blocks } of engine.matches(start + ANY, importer, conditions)) {
    if (blocks) return undefined
    // Under `baseUrl`, a start that names no folder could also be a package.
    if (isCatchAll(rule) && !start.includes('/')) continue
    const [first, ...others] = targets
      .filter(target => target.kind !== 'url')
      .filter(target => target.kind === 'package' || engine.disk.isFolder(dirname(before(target.path, ANY))))
    if (!first) continue
    const text = first.kind === 'path' ? first.path : first.request
    if (text.indexOf(ANY) !== text.length - ANY.length || text === start + ANY) return undefined
    // Built code has each target twice: in the output, and among the sources for what is not compiled.
    const hasFallback = others.some(target => target.kind === 'path' && !target.only)
    const isCertain = !hasFallback && !mayLeaveRule(engine, start, importer, rule)
    return first.kind === 'path'
      ? { path: upTo(first.path, -ANY.length), key: rule.key, isCertain }
      : { request: text.slice(0, -ANY.length), key: rule.key, isCertain }
  }
}

/** The relative path that can permanently replace the fixed start, if it is certain. */
export function relativePrefix(
  engine: Engine,
  start: string,
  importer: Path,
  conditions: readonly string[],
): string | undefined {
  const prefix = resolvePrefix(engine, start, importer, conditions)
  return prefix?.isCertain && 'path' in prefix ? relativeStart(dirname(importer), prefix.path) : undefined
}

/** Like `relative`, for a path that may end in the middle of a name. */
export const relativeStart = (folder: Path, start: Path): string =>
  relative(folder, append(start, ANY)).slice(0, -ANY.length)

/** The conditions, such as `browser`, that a rule of package.json depends on and that only a later tool knows. */
export function environmentConditions(engine: Engine, { source, key }: Rule, importer: Path): string[] {
  if (source !== 'imports' && source !== 'exports') return []
  const manifest = engine.packages.nearest(dirname(engine.importer(importer).path))!
  return conditionsIn(subpathMapOf(manifest, source).entries[key]).filter(name => !KNOWN_CONDITIONS.includes(name))
}

/** Whether the whole name could be a scoped package, fall under a narrower key, or depend on the environment. */
function mayLeaveRule(engine: Engine, start: string, importer: Path, rule: Rule): boolean {
  const otherPatterns = rulesFor(engine, importer)
    .filter(({ key }) => key !== rule.key)
    .flatMap(patternsOf)
  return (
    start === '@' ||
    otherPatterns.some(pattern => pattern.startsWith(start)) ||
    environmentConditions(engine, rule, importer).length > 0
  )
}
