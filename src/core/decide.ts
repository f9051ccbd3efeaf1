// The one path from a specifier to its answer. An explanation takes the same path, and records its `steps`.
import type { Path } from '../common/paths.ts'
import type { Lookup, Source } from './sources/source.ts'
import type { Answer, Match, MissAnswer, PackageAnswer, Rule, Target } from './types.ts'
import { LIMITS } from '../common/limits.ts'
import { dirname, isAbsolute, isRelative } from '../common/paths.ts'
import { isDeclaration, isTypeScript } from '../common/scripts.ts'
import { isBuiltin, isUrlOrVirtual, splitAt } from '../common/specifier.ts'
import { isBesideImporter, isCatchAll, namesPackage, packageAnswer, reach, withQuery } from './reach.ts'
import { appHelper, appPackage, appPaths } from './sources/outside.ts'
import { selfName } from './sources/self-name.ts'
import { subpaths } from './sources/subpaths.ts'
import { pathsAndBaseUrl, relativeImport } from './sources/tsconfig.ts'

export interface Step {
  match: Match
  /** The paths that were tried, in order. The last is the answer, if this step gave one. */
  tried: Path[]
}

/** `a?raw`, `a#top` */
const QUERY_OR_HASH = /[?#]/

const aliasOption: Source = ({ project, specifier, importer }) => project.alias.match(specifier, importer)

const importMap: Source = ({ project, specifier, query, importer, scope }) =>
  project.importMap?.match(specifier, query, importer, scope.importMapScopes)

/** The sources of aliases, in order of precedence. */
const FROM_CONFIGS = [pathsAndBaseUrl, relativeImport, subpaths, selfName, appPaths, appHelper, appPackage]
const WITH_OPTIONS = [aliasOption, importMap, ...FROM_CONFIGS]
const INSIDE_PACKAGES = [aliasOption, appHelper]
const FOR_URLS = [importMap]

function sourcesFor({ specifier, scope, project }: Lookup): Source[] {
  if (isUrlOrVirtual(specifier)) return FOR_URLS
  if (scope.installed) return INSIDE_PACKAGES
  return project.alias.rules.length || project.importMap ? WITH_OPTIONS : FROM_CONFIGS
}

function matchOf(source: Source, lookup: Lookup): Match | undefined {
  const match = source(lookup)
  if (!match) return undefined
  if (source === pathsAndBaseUrl || source === subpaths) lookup.keyMatched ||= !isCatchAll(match.rule)
  if (!lookup.scope.outDir || source === subpaths) return match
  return { ...match, targets: match.targets.flatMap(target => forBuiltCode(target, match.rule, lookup)) }
}

export const allMatches = (lookup: Lookup): Match[] =>
  sourcesFor(lookup).flatMap(source => matchOf(source, lookup) ?? [])

/** Answers a lookup. A query or hash is removed first, and put back on the answer. */
export function decide(lookup: Lookup, steps?: Step[]): Answer | undefined {
  if (!QUERY_OR_HASH.test(lookup.specifier)) return firstReached(lookup, steps)
  const attempt = (name: string, query: string): Answer | undefined => {
    const part = lookup.of(name, query)
    const answer = firstReached(part, steps)
    lookup.isConditional ||= part.isConditional
    return answer
  }
  const [name, query] = splitAt(lookup.specifier, '?')
  const answer = attempt(name, query)
  // `#` may be part of a file's name, so it is read as a hash only if that fails.
  const [beforeHash, hash] = splitAt(name, '#')
  if (!hash || (answer && answer.kind !== 'missing')) return answer
  return attempt(beforeHash, hash + query) ?? answer
}

// The first target that exists. The loops use indexes, since most lookups run before V8 has optimised this code.
function firstReached(lookup: Lookup, steps: Step[] | undefined): Answer | undefined {
  if (lookup.specifier.length > LIMITS.specifierLength || isBesideImporter(lookup)) return undefined
  let missed: Match[] | undefined
  let unseenPackage: PackageAnswer | undefined
  const sources = sourcesFor(lookup)
  for (let order = 0; order < sources.length; order++) {
    const match = matchOf(sources[order], lookup)
    if (!match) continue
    const { rule, targets } = match
    const step = steps && { match, tried: [] }
    if (step) steps.push(step)
    if (match.blocks) return { kind: 'missing', rule, final: true, targets: [] }
    for (let index = 0; index < targets.length; index++) {
      const target = targets[index]
      const reached = step ? reachTraced(step, target, lookup) : reach(target, rule, lookup)
      if (reached) return reached
      // The host may still know the package, as a virtual module or from its own folders.
      if (target.kind === 'package') unseenPackage ??= packageAnswer(target, rule, lookup)
    }
    missed ??= []
    missed.push(match)
  }
  return unseenPackage ?? (missed && missOf(missed, lookup))
}

function reachTraced({ match, tried }: Step, target: Target, lookup: Lookup): Answer | undefined {
  return lookup.project.disk.trace(tried, () => reach(target, match.rule, lookup))
}

function missOf(matches: Match[], lookup: Lookup): MissAnswer | undefined {
  const { rule } = matches.find(match => !isCatchAll(match.rule)) ?? matches.at(-1)!
  if (!isReportable(rule, lookup)) return undefined
  const targets = matches
    .flatMap(match => match.targets)
    .filter(target => target.kind === 'path')
    // A declaration file only describes a module that comes from elsewhere.
    .filter(target => !target.only && (lookup.requestType === 'declaration' || !isDeclaration(target.path)))
    .map(target => ({ path: target.path, query: withQuery(target, lookup) }))
  return { kind: 'missing', rule, final: false, targets }
}

function isReportable(rule: Rule, lookup: Lookup): boolean {
  const { specifier } = lookup
  if (isRelative(specifier) || isBuiltin(specifier)) return false
  return !isCatchAll(rule) || !(isAbsolute(specifier) || namesPackage(lookup))
}

function forBuiltCode(target: Target, rule: Rule, { project, scope, importer, specifier }: Lookup): Target[] {
  const { config } = scope.owner!
  const from = { folder: dirname(importer), bareName: isCatchAll(rule) ? specifier : undefined }
  const emitted = target.kind === 'path' && project.outputs.emitted(target.path, config, scope.outDir!, from)
  if (!emitted) return [target]
  // A file that the compiler does not emit, such as an image, is still found among the sources.
  const isNotEmitted = (file: Path): boolean => !isTypeScript(file) && !(config.counts(file) && config.includes(file))
  return [
    { ...target, path: emitted, literal: true },
    { ...target, only: isNotEmitted },
  ]
}
