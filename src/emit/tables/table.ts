// One table for all importers, for tools that take nothing else.
import type { Mapping } from '../../core/sources/catalog.ts'
import type { Engine } from '../../core/engine.ts'
import type { PathTarget, Rule } from '../../core/types.ts'
import { mappingsFor } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { relative } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { describeRule } from '../../core/diagnostics/wording.ts'
import { warnOnce } from '../../core/diagnostics/report.ts'
import { reachableImporters } from './importers.ts'

/** A rule that the table cannot hold. */
export interface Gap {
  rule: Rule
  cause: string
  /** A file that the rule applies to, when it is not one of the app's. */
  importer?: string
}

export interface Table {
  /** The most specific pattern first. */
  mappings: Mapping[]
  gaps: Gap[]
  /** A file that stands for the app's own. */
  app: string
}

/** What a pattern means to one importer. Equal `targets` mean the same. */
interface Meaning {
  rule: Rule
  targets: string
}

type MeaningOf = (pattern: string, importer: string) => Meaning | undefined

const PER_IMPORTER = 'its answer depends on the importing file'
/** A key of an import map that is itself a path: `/a.js`, `./a.js`. */
const PATH_KEY = /^[./]/
/** `.js`, `.mjs`, `.cjs` */
const COMPILED_EXTENSION = /\.[cm]?js$/

const prefixLength = ({ pattern }: Mapping): number =>
  pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER

export const isSubpath = ({ source }: Rule): boolean => source === 'imports' || source === 'exports'

/** The app's aliases, and those of the packages that it reaches where they clash with nothing. */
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
      if (isSubpath(rule)) continue
      const own = meaningOf(pattern, importer)!
      if (meaningOf(pattern, app)?.targets === own.targets) continue
      const meanings = importers.flatMap(other => meaningOf(pattern, other) ?? [])
      const cause = obstacleToRow(engine, mapping, own, meanings)
      if (cause) gaps.push({ rule, importer, cause })
      else added.set(pattern, mapping)
    }
    // A longer key of the app's may cut into a shorter one of the package's.
    for (const { pattern, rule } of appMappings) {
      const own = meaningOf(pattern, importer)
      if (!own || isCatchAll(own.rule) || (isSubpath(own.rule) && isSubpath(rule))) continue
      const differs = own.targets !== meaningOf(pattern, app)?.targets
      if (differs && !isListed(own.rule)) gaps.push({ rule: own.rule, importer, cause: clashWith(engine, rule) })
    }
  }
  const mappings = [...appMappings, ...added.values()].sort((a, b) => prefixLength(b) - prefixLength(a))
  return { mappings, gaps, app }
}

/** Why a package's own key cannot apply to all files. `meanings` are what its pattern means to each importer. */
function obstacleToRow(
  engine: Engine,
  { pattern, rule }: Mapping,
  own: Meaning,
  meanings: Meaning[],
): string | undefined {
  const { packages, settings } = engine.project
  const clashing = meanings.find(
    other => other.targets !== own.targets && (!isCatchAll(other.rule) || isCatchAll(rule)),
  )
  if (clashing) return clashWith(engine, clashing.rule)
  const name = packageNameOf(pattern)
  const capturesPackage = pattern[0] === '*' || (name && packages.find(name, settings.root))
  return capturesPackage ? 'it would capture the packages that other files import' : undefined
}

const clashWith = (engine: Engine, rule: Rule): string => `it clashes with ${describe(engine, rule)}`

function unlistedRules(engine: Engine, importer: string): Gap[] {
  const { alias, importMap } = engine.project
  const config = engine.importer(importer).scope.owner?.config
  const gaps: Gap[] = []
  for (const rule of alias.rules) {
    if (rule.isExpression) gaps.push({ rule, cause: 'it is a regular expression' })
  }
  for (const rule of importMap?.rules ?? []) {
    const matches = engine.matches(rule.key, importer)
    const isForAnotherScope = !matches.some(match => match.rule === rule || match.rule.source === 'alias')
    if (isForAnotherScope || PATH_KEY.test(rule.key)) gaps.push({ rule, cause: PER_IMPORTER })
  }
  if (config && config.rootDirs.length > 1) gaps.push({ rule: config.ruleOf('rootDirs'), cause: PER_IMPORTER })
  if (config?.moduleSuffixes)
    gaps.push({ rule: config.ruleOf('moduleSuffixes'), cause: 'it changes how files are found' })
  return gaps
}

/** A target's paths for a tool that does not know that `.js` may mean a TypeScript source, best first. */
export function pathsOf({ project }: Engine, target: PathTarget): string[] {
  const { path, literal } = target
  if (!path.includes('*')) return [project.probe.find(target) ?? path]
  if (!COMPILED_EXTENSION.test(path)) return [path]
  const source = `${path.slice(0, -'js'.length)}ts`
  const sources = path.endsWith('.js') ? [source, `${source}x`] : [source]
  return literal ? [path, ...sources] : [...sources, path]
}

function describe({ disk, project }: Engine, rule: Rule): string {
  return describeRule(rule, file => {
    const path = relative(project.settings.root, disk.inner(file))
    return path.startsWith('./') ? path.slice('./'.length) : path
  })
}

export function warnOfGaps(engine: Engine, gaps: Gap[], table: string, advice: string): void {
  const lines = new Set(gaps.map(({ rule, cause }) => `  ${describe(engine, rule)}: ${cause}`))
  if (lines.size)
    warnOnce([`${table} is one table for all files, and cannot hold:`, ...lines, `  ${advice}`].join('\n'))
}
