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

const PER_IMPORTER = 'its answer depends on the importing file'

const prefixLength = ({ pattern }: Mapping): number =>
  pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER

export const isSubpath = ({ source }: Rule): boolean => source === 'imports' || source === 'exports'

/** The app's aliases, and those of the packages that it reaches where they clash with nothing. */
export function tableOf(engine: Engine, conditions?: readonly string[]): Table {
  const [app, ...others] = reachableImporters(engine)
  const { project } = engine
  const mappings = new Map(mappingsFor(engine, app, conditions).map(mapping => [mapping.pattern, mapping]))
  const gaps = unlistedRules(engine, app)

  const matchOf = (pattern: string, importer: string): { rule: Rule; meaning: string } | undefined => {
    const [match] = engine
      .matches(pattern.replace('*', ANY), importer, conditions)
      .filter(({ rule }) => rule.source !== 'appPackage')
    return match && { rule: match.rule, meaning: JSON.stringify(match.targets) }
  }
  const clash = (rule: Rule, importer: string, rival: Rule): number =>
    gaps.push({ rule, importer, cause: `it clashes with ${describe(engine, rival)}` })

  const added = new Map<string, Mapping>()
  for (const importer of others) {
    gaps.push(
      ...unlistedRules(engine, importer)
        .filter(gap => !gaps.some(known => known.rule === gap.rule))
        .map(gap => ({ ...gap, importer })),
    )
    // Every tool reads `imports` and `exports` per package by itself.
    for (const mapping of mappingsFor(engine, importer, conditions).filter(({ rule }) => !isSubpath(rule))) {
      const { pattern, rule } = mapping
      const { meaning } = matchOf(pattern, importer)!
      if (matchOf(pattern, app)?.meaning === meaning) continue
      const rivals = [app, ...others].flatMap(other => matchOf(pattern, other) ?? [])
      const rival = rivals.find(other => other.meaning !== meaning && (!isCatchAll(other.rule) || isCatchAll(rule)))
      const name = packageNameOf(pattern)
      if (rival) clash(rule, importer, rival.rule)
      else if (pattern[0] === '*' || (name && project.packages.find(name, project.settings.root)))
        gaps.push({ rule, importer, cause: 'it would capture the packages that other files import' })
      else added.set(pattern, mapping)
    }
    // A longer key of the app's may cut into a shorter one of the package's.
    for (const { pattern, rule } of mappings.values()) {
      const own = matchOf(pattern, importer)
      const differs =
        own &&
        !isCatchAll(own.rule) &&
        !(isSubpath(own.rule) && isSubpath(rule)) &&
        own.meaning !== matchOf(pattern, app)?.meaning
      if (differs && !gaps.some(gap => gap.rule === own.rule)) clash(own.rule, importer, rule)
    }
  }
  return {
    mappings: [...mappings.values(), ...added.values()].sort((a, b) => prefixLength(b) - prefixLength(a)),
    gaps,
    app,
  }
}

function unlistedRules(engine: Engine, importer: string): Gap[] {
  const { alias, importMap } = engine.project
  const config = engine.importer(importer).scope.owner?.config
  const isScoped = (rule: Rule): boolean =>
    !engine.matches(rule.key, importer).some(match => match.rule === rule || match.rule.source === 'alias')
  return [
    ...alias.rules.filter(rule => rule.isExpression).map(rule => ({ rule, cause: 'it is a regular expression' })),
    ...(importMap?.rules ?? [])
      .filter(rule => isScoped(rule) || /^[./]/.test(rule.key))
      .map(rule => ({ rule, cause: PER_IMPORTER })),
    ...(config && config.rootDirs.length > 1 ? [{ rule: config.ruleOf('rootDirs'), cause: PER_IMPORTER }] : []),
    ...(config?.moduleSuffixes
      ? [{ rule: config.ruleOf('moduleSuffixes'), cause: 'it changes how files are found' }]
      : []),
  ]
}

/** A target's paths for a tool that does not know that `.js` may mean a TypeScript source, best first. */
export function pathsOf({ project }: Engine, target: PathTarget): string[] {
  const { path, literal } = target
  if (!path.includes('*')) return [project.probe.find(target) ?? path]
  const sources = /\.[cm]?js$/.test(path)
    ? [path.replace(/js$/, 'ts'), ...(path.endsWith('.js') ? [path.replace(/js$/, 'tsx')] : [])]
    : []
  return literal ? [path, ...sources] : [...sources, path]
}

function describe({ disk, project }: Engine, rule: Rule): string {
  return describeRule(rule, path => relative(project.settings.root, disk.inner(path)).replace(/^\.\//, ''))
}

export function warnOfGaps(engine: Engine, gaps: Gap[], table: string, advice: string): void {
  const lines = new Set(gaps.map(({ rule, cause }) => `  ${describe(engine, rule)}: ${cause}`))
  if (lines.size)
    warnOnce([`${table} is one table for all files, and cannot hold:`, ...lines, `  ${advice}`].join('\n'))
}
