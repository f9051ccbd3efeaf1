// One table for all importers, for tools that accept only that.
import type { Path } from '../../common/paths.ts'
import type { Engine, Mapping, PathTarget, Rule } from '../../core/index.ts'
import { append, showFrom, upTo } from '../../common/paths.ts'
import { ANY, bySpecificity } from '../../common/patterns.ts'
import { warnOnce } from '../../common/report.ts'
import { JAVASCRIPT_WITHOUT_JSX } from '../../common/scripts.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { describeRule, isCatchAll, isSubpathRule, mappingsFor } from '../../core/index.ts'
import { reachableImporters } from './importers.ts'

/** A rule that the table cannot express. */
export interface Gap {
  rule: Rule
  cause: string
  /** A file that the rule applies to, if that is not one of the app's. */
  importer?: Path
}

export interface Table {
  /** The rows, the most specific pattern first. */
  mappings: Mapping[]
  gaps: Gap[]
  /** A sample importer for the app. */
  app: Path
}

/** What a pattern means to one importer. Two meanings are equal if their `targets` are. */
interface Meaning {
  rule: Rule
  targets: string
}

type MeaningOf = (pattern: string, importer: Path) => Meaning | undefined

const PER_IMPORTER = 'its answer depends on the importing file'
/** A key of an import map that is itself a path: `/a.js`, `./a.js`. */
const PATH_KEY = /^[./]/

/** The app's aliases, plus those of the packages that it reaches if they cause no conflict. */
export function tableOf(engine: Engine, conditions?: readonly string[]): Table {
  const importers = reachableImporters(engine)
  const [app, ...others] = importers
  const appMappings = mappingsFor(engine, app, conditions)
  const meaningOf: MeaningOf = (pattern, importer) => {
    const matches = engine.matches(pattern.replace('*', ANY), importer, conditions)
    const match = matches.find(({ rule }) => rule.source !== 'appPackage')
    return match && { rule: match.rule, targets: JSON.stringify(match.targets) }
  }
  const gaps = unlistedRules(engine, app)
  const isListed = (rule: Rule): boolean => gaps.some(gap => gap.rule === rule)
  const added = new Map<string, Mapping>()

  for (const importer of others) {
    const unlisted = unlistedRules(engine, importer).filter(gap => !isListed(gap.rule))
    gaps.push(...unlisted.map(gap => ({ ...gap, importer })))
    for (const mapping of mappingsFor(engine, importer, conditions)) {
      const { pattern, rule } = mapping
      // Every tool reads `imports` and `exports` per package by itself.
      if (isSubpathRule(rule)) continue
      const own = meaningOf(pattern, importer)!
      if (meaningOf(pattern, app)?.targets === own.targets) continue
      const meanings = importers.flatMap(other => meaningOf(pattern, other) ?? [])
      const cause = obstacleToRow(engine, mapping, own, meanings)
      if (cause) gaps.push({ rule, importer, cause })
      else added.set(pattern, mapping)
    }
    // A longer key of the app's may capture part of a shorter key of the package's.
    for (const { pattern, rule } of appMappings) {
      const own = meaningOf(pattern, importer)
      if (!own || isCatchAll(own.rule) || (isSubpathRule(own.rule) && isSubpathRule(rule))) continue
      const differs = own.targets !== meaningOf(pattern, app)?.targets
      if (differs && !isListed(own.rule)) gaps.push({ rule: own.rule, importer, cause: clashWith(engine, rule) })
    }
  }
  const mappings = [...appMappings, ...added.values()].sort(bySpecificity)
  return { mappings, gaps, app }
}

/** Why a package's own key cannot apply to all files. `meanings` are what its pattern means to each importer. */
function obstacleToRow(
  engine: Engine,
  { pattern, rule }: Mapping,
  own: Meaning,
  meanings: Meaning[],
): string | undefined {
  const { packages, root } = engine
  const clashing = meanings.find(
    other => other.targets !== own.targets && (!isCatchAll(other.rule) || isCatchAll(rule)),
  )
  if (clashing) return clashWith(engine, clashing.rule)
  const name = packageNameOf(pattern)
  const capturesPackage = pattern[0] === '*' || (name && packages.find(name, root))
  return capturesPackage ? 'it would also match the packages that other files import' : undefined
}

const clashWith = (engine: Engine, rule: Rule): string => `it clashes with ${describe(engine, rule)}`

function unlistedRules(engine: Engine, importer: Path): Gap[] {
  const { alias, importMap } = engine.optionRules
  const config = engine.importer(importer).scope.owner?.config
  const gaps: Gap[] = []
  for (const rule of alias) {
    if (rule.isExpression) gaps.push({ rule, cause: 'it is a regular expression' })
  }
  for (const rule of importMap) {
    const matches = engine.matches(rule.key, importer)
    const isForAnotherScope = !matches.some(match => match.rule === rule || match.rule.source === 'alias')
    if (isForAnotherScope || PATH_KEY.test(rule.key)) gaps.push({ rule, cause: PER_IMPORTER })
  }
  if (config && config.rootDirs.length > 1) gaps.push({ rule: config.ruleOf('rootDirs'), cause: PER_IMPORTER })
  if (config?.moduleSuffixes)
    gaps.push({ rule: config.ruleOf('moduleSuffixes'), cause: 'it changes how files are found' })
  return gaps
}

/** A target's paths, best first, for a tool that does not know that `.js` may mean a TypeScript source. */
export function pathsOf(engine: Engine, target: PathTarget): Path[] {
  const { path, literal } = target
  if (!path.includes('*')) return [engine.complete(target) ?? path]
  if (!JAVASCRIPT_WITHOUT_JSX.test(path)) return [path]
  const source = append(upTo(path, -'js'.length), 'ts')
  const sources = path.endsWith('.js') ? [source, append(source, 'x')] : [source]
  return literal ? [path, ...sources] : [...sources, path]
}

const describe = (engine: Engine, rule: Rule): string => describeRule(rule, file => showFrom(engine.root, file))

export function warnOfGaps(engine: Engine, gaps: Gap[], table: string, advice: string): void {
  const lines = new Set(gaps.map(({ rule, cause }) => `  ${describe(engine, rule)}: ${cause}`))
  if (lines.size)
    warnOnce([`${table} is one table for all files, and cannot hold:`, ...lines, `  ${advice}`].join('\n'))
}
