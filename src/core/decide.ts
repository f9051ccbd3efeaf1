// The one path from a specifier to its answer. An explanation is the same walk with `steps` kept.
import type { Location } from './probe.ts'
import type { Project } from './project.ts'
import type { Lookup, Source } from './sources/source.ts'
import type { Answer, FileAnswer, Match, PackageAnswer, PathTarget, Rule, Target } from './types.ts'
import { LIMITS } from './disk/limits.ts'
import { contains, dirname, isAbsolute, isRelative, join, withoutSlash } from './paths.ts'
import { findPattern, findStylesheet } from './request-types.ts'
import { isTypeScript } from './scripts.ts'
import { appHelper, appPackage, appPaths } from './sources/outside.ts'
import { selfName } from './sources/self-name.ts'
import { subpathMapOf, subpaths } from './sources/subpaths.ts'
import { pathsAndBaseUrl, relativeImport } from './sources/tsconfig.ts'
import { isBuiltin, isUrlOrVirtual, packageNameOf, splitAt } from './specifier.ts'

export interface Step {
  match: Match
  /** The paths asked for, in order. The last is the answer, if this step gave one. */
  tried: string[]
}

const MARKS = /[?#]/

const aliasOption: Source = ({ project, specifier, importer }) => project.alias.match(specifier, importer)

const importMap: Source = ({ project, specifier, importer, scope }) =>
  project.importMap?.match(specifier, importer, scope.importMapScopes)

/** In the order of precedence. */
const SOURCES = [
  aliasOption,
  importMap,
  pathsAndBaseUrl,
  relativeImport,
  subpaths,
  selfName,
  appPaths,
  appHelper,
  appPackage,
]
const WITHOUT_OPTIONS = SOURCES.slice(2)
const INSIDE_PACKAGES = [aliasOption, appHelper]
const FOR_URLS = [importMap]

function sourcesFor({ specifier, scope, project }: Lookup): Source[] {
  if (isUrlOrVirtual(specifier)) return FOR_URLS
  return scope.installed ? INSIDE_PACKAGES : project.alias.rules.length || project.importMap ? SOURCES : WITHOUT_OPTIONS
}

function matchOf(source: Source, lookup: Lookup): Match | undefined {
  const match = source(lookup)
  if (!match) return undefined
  if (source === pathsAndBaseUrl || source === subpaths) lookup.keyMatched ||= !isCatchAll(match.rule)
  return lookup.scope.outDir && source !== subpaths
    ? { ...match, targets: match.targets.flatMap(target => forBuiltCode(target, lookup)) }
    : match
}

export const allMatches = (lookup: Lookup): Match[] =>
  sourcesFor(lookup).flatMap(source => matchOf(source, lookup) ?? [])

/** A rule that matches every package name too, so that its miss says little. */
export const isCatchAll = (rule: Rule): boolean => rule.key === '*'

/** Sets a query or hash aside, and puts it back on the answer. */
export function decide(lookup: Lookup, steps?: Step[]): Answer | undefined {
  if (!MARKS.test(lookup.specifier)) return firstReached(lookup, '', steps)
  const attempt = (name: string, query: string): Answer | undefined => {
    const part = lookup.of(name)
    const answer = firstReached(part, query, steps)
    lookup.isConditional ||= part.isConditional
    return answer
  }
  const [name, query] = splitAt(lookup.specifier, '?')
  const answer = attempt(name, query)
  // `#` may be part of a file's name, so it is read as a hash only second.
  const [beforeHash, hash] = splitAt(name, '#')
  return !hash || (answer && answer.kind !== 'missing') ? answer : (attempt(beforeHash, hash + query) ?? answer)
}

// Counted loops, since most of a build's lookups run before V8 has optimised this code.
function firstReached(lookup: Lookup, query: string, steps: Step[] | undefined): Answer | undefined {
  if (lookup.specifier.length > LIMITS.specifierLength || (lookup.requestType && isBesideImporter(lookup)))
    return undefined
  let missed: Rule | undefined
  let unseenPackage: PackageAnswer | undefined
  const sources = sourcesFor(lookup)
  for (let order = 0; order < sources.length; order++) {
    const match = matchOf(sources[order], lookup)
    if (!match) continue
    const { rule, targets } = match
    const tried = steps && steps[steps.push({ match, tried: [] }) - 1].tried
    if (match.blocks) return { kind: 'missing', rule, final: true }
    for (let index = 0; index < targets.length; index++) {
      const target = targets[index]
      const reached = tried ? reachTraced(tried, target, rule, lookup, query) : reach(target, rule, lookup, query)
      if (reached) return reached
      // The host may know it all the same, as a virtual module or from folders of its own.
      if (target.kind === 'package') unseenPackage ??= packageAnswer(target, rule, lookup.project, query)
    }
    if (!missed || isCatchAll(missed)) missed = rule
  }
  return (
    unseenPackage ??
    (missed && isReportable(missed, lookup) ? { kind: 'missing', rule: missed, final: false } : undefined)
  )
}

const reachTraced = (tried: string[], ...what: Parameters<typeof reach>): Answer | undefined =>
  what[2].project.disk.trace(tried, () => reach(...what))

function isReportable(rule: Rule, { specifier, importer, project }: Lookup): boolean {
  if (isRelative(specifier) || isBuiltin(specifier)) return false
  if (!isCatchAll(rule)) return true
  const name = packageNameOf(specifier)
  return !isAbsolute(specifier) && !(name && project.packages.find(name, dirname(importer)))
}

function reach(target: Target, rule: Rule, lookup: Lookup, query: string): Answer | undefined {
  const { project } = lookup
  if (target.kind === 'url') return { kind: 'external', rule, url: target.url + query }
  if (target.kind === 'package') {
    const name = packageNameOf(target.request)
    return isBuiltin(target.request) || (name && project.packages.find(name, target.from))
      ? packageAnswer(target, rule, project, query)
      : undefined
  }
  const location = locate(target, lookup)
  if (!location || target.only?.(location.found) === false) return undefined
  const file: FileAnswer = {
    kind: 'file',
    rule,
    path: location.path,
    linkPath: location.linkPath,
    target: target.path,
    query: target.query ? joinQueries(target.query, query) : query,
  }
  return (location.isInPackage && asInstalledPackage(target, location.found, file, lookup)) || file
}

function locate(
  target: PathTarget,
  { project: { probe, disk }, scope, requestType, specifier }: Lookup,
): Location | undefined {
  if (!requestType || requestType === 'url') return probe.locate(target, scope.owner?.config.moduleSuffixes)
  return probe.locationOf(
    requestType === 'pattern'
      ? findPattern(disk, target.path, specifier)
      : findStylesheet(disk, target.path, requestType),
  )
}

/** In a stylesheet or a URL, `img/a.png` is first of all a relative path. */
function isBesideImporter(lookup: Lookup): boolean {
  const { requestType, specifier, importer } = lookup
  return (
    requestType !== 'pattern' &&
    locate({ kind: 'path', path: join(dirname(importer), specifier) }, lookup) !== undefined
  )
}

const joinQueries = (first: string, second: string): string =>
  first.startsWith('?') && second.startsWith('?') ? `${first}&${second.slice(1)}` : first + second

function packageAnswer(
  { request, from }: { request: string; from: string },
  rule: Rule,
  { disk }: Project,
  query: string,
): PackageAnswer {
  return { kind: 'package', rule, request, from: disk.native(from), query }
}

// `"react": ["./node_modules/preact/compat"]` must give the copy that `import 'preact/compat'` gives, not its `main`.
function asInstalledPackage(
  { path }: PathTarget,
  found: string,
  file: FileAnswer,
  lookup: Lookup,
): PackageAnswer | undefined {
  const { project } = lookup
  const index = path.lastIndexOf('/node_modules/')
  if (index < 0 || found === path || !project.isInstalled(path)) return undefined
  const modules = path.slice(0, index + '/node_modules'.length)
  const from = dirname(modules)
  const request = withoutSlash(path).slice(modules.length + 1)
  const name = packageNameOf(request)
  const manifest = name && project.packages.manifest(`${modules}/${name}`)
  if (!manifest) return undefined
  const isEntry = manifest.data.exports
    ? subpathMapOf(manifest, 'exports').match(`.${request.slice(name.length)}`, lookup.conditions())?.targets.length
    : contains(path, found)
  return isEntry
    ? {
        ...packageAnswer({ request, from }, file.rule, project, file.query),
        file: lookup.requestType ? undefined : file,
      }
    : undefined
}

function forBuiltCode(target: Target, { project, scope }: Lookup): Target[] {
  const { config } = scope.owner!
  const emitted = target.kind === 'path' && project.outputs.emitted(target.path, config, scope.outDir!)
  if (!emitted) return [target]
  // What the compiler does not emit, such as an image, is still found among the sources.
  return [
    { ...target, path: emitted, literal: true },
    { ...target, only: file => !isTypeScript(file) && !(config.counts(file) && config.includes(file)) },
  ]
}
