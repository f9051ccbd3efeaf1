// The one path from a specifier to its answer. An explanation is the same walk with `steps` kept.
import type { Location } from './probe.ts'
import type { Project } from './project.ts'
import type { Lookup, Source } from './sources/source.ts'
import type { Answer, FileAnswer, Match, PackageAnswer, PathTarget, Rule, Target } from './types.ts'
import { LIMITS } from './limits.ts'
import { contains, dirname, isAbsolute, isRelative, join, withoutSlash } from './paths.ts'
import { findPattern, findStylesheet } from './purposes.ts'
import { isTypeScript } from './scripts.ts'
import { APP_PACKAGE, appPackage, appPaths, FROM_APP } from './sources/outside.ts'
import { selfName } from './sources/self-name.ts'
import { subpathMapOf, subpaths } from './sources/subpaths.ts'
import { pathsAndBaseUrl, relativeImport } from './sources/tsconfig.ts'
import { isBuiltin, isUrlOrVirtual, packageNameOf } from './specifier.ts'

export interface Step {
  match: Match
  /** The paths asked for, in order. The last is the answer, if this step gave one. */
  tried: string[]
}

const aliasOption: Source = ({ project, specifier, importer }) => specifier.startsWith(FROM_APP)
  ? { rule: APP_PACKAGE, targets: [{ kind: 'package', request: specifier.slice(FROM_APP.length), from: project.settings.root }] }
  : project.alias.match(specifier, importer)

const importMap: Source = ({ project, specifier, importer, scope }) => project.importMap?.match(specifier, importer, scope.importMapScopes)

const ALL_SOURCES = [aliasOption, importMap, pathsAndBaseUrl, relativeImport, subpaths, selfName, appPaths, appPackage]

/** Calls `visit` with each rule that matches, in the order of precedence, until it returns something. */
export function eachMatch<Result>(lookup: Lookup, visit: (match: Match) => Result | undefined): Result | undefined {
  const sources = isUrlOrVirtual(lookup.specifier) ? [importMap] : lookup.scope.installed ? [aliasOption] : ALL_SOURCES
  for (const source of sources) {
    const match = source(lookup)
    if (!match) continue
    const isOwnKey = source === pathsAndBaseUrl || source === subpaths
    lookup.keyMatched ||= isOwnKey && !isCatchAll(match.rule)
    const movesToOutput = lookup.scope.outDir && source !== subpaths
    const result = visit(movesToOutput ? { ...match, targets: match.targets.flatMap(target => forBuiltCode(target, lookup)) } : match)
    if (result) return result
  }
}

/** A rule that matches every package name too, so that its miss says little. */
export const isCatchAll = (rule: Rule): boolean => rule.key === '*'

export function decide(lookup: Lookup, query: string, steps?: Step[]): Answer | undefined {
  if (lookup.specifier.length > LIMITS.specifierLength || isBesideImporter(lookup)) return undefined
  let missed: Rule | undefined
  let unseenPackage: PackageAnswer | undefined
  const answer = eachMatch<Answer>(lookup, (match) => {
    const { rule, targets } = match
    const tried = steps && steps[steps.push({ match, tried: [] }) - 1].tried
    if (match.blocks) return { kind: 'missing', rule, final: true }
    for (const target of targets) {
      const reached = tried ? lookup.project.disk.trace(tried, () => reach(target, rule, lookup, query)) : reach(target, rule, lookup, query)
      if (reached) return reached
      // The host may know it all the same, as a virtual module or from folders of its own.
      if (target.kind === 'package') unseenPackage ??= packageAnswer(target, rule, lookup.project, query)
    }
    if (!missed || isCatchAll(missed)) missed = rule
  })
  return answer ?? unseenPackage ?? (missed && isReportable(missed, lookup) ? { kind: 'missing', rule: missed, final: false } : undefined)
}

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
    return isBuiltin(target.request) || (name && project.packages.find(name, target.from)) ? packageAnswer(target, rule, project, query) : undefined
  }
  const location = locate(target, lookup)
  if (!location || target.only?.(location.found) === false) return undefined
  const file: FileAnswer = { kind: 'file', rule, path: location.path, linkPath: location.linkPath, query: target.query ? joinQueries(target.query, query) : query }
  return (location.isInPackage && asInstalledPackage(target, location.found, file, lookup)) || file
}

function locate(target: PathTarget, { project: { probe, disk }, scope, purpose, specifier }: Lookup): Location | undefined {
  if (!purpose || purpose === 'url') return probe.locate(target, scope.owner?.config.moduleSuffixes)
  return probe.locationOf(purpose === 'pattern' ? findPattern(disk, target.path, specifier) : findStylesheet(disk, target.path, purpose))
}

/** In a stylesheet or a URL, `img/a.png` is first of all a relative path. */
function isBesideImporter(lookup: Lookup): boolean {
  const { purpose, specifier, importer } = lookup
  return purpose !== undefined && purpose !== 'pattern' && locate({ kind: 'path', path: join(dirname(importer), specifier) }, lookup) !== undefined
}

const joinQueries = (first: string, second: string): string => first.startsWith('?') && second.startsWith('?') ? `${first}&${second.slice(1)}` : first + second

function packageAnswer({ request, from }: { request: string, from: string }, rule: Rule, { disk }: Project, query: string): PackageAnswer {
  return { kind: 'package', rule, request, from: disk.native(from), query }
}

// `"react": ["./node_modules/preact/compat"]` must give the copy that `import 'preact/compat'` gives, not its `main`.
function asInstalledPackage({ path }: PathTarget, found: string, file: FileAnswer, lookup: Lookup): PackageAnswer | undefined {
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
  return isEntry ? { ...packageAnswer({ request, from }, file.rule, project, file.query), file: lookup.purpose ? undefined : file } : undefined
}

function forBuiltCode(target: Target, { project, scope }: Lookup): Target[] {
  const { config } = scope.owner!
  const emitted = target.kind === 'path' && project.outputs.emitted(target.path, config, scope.outDir!)
  if (!emitted) return [target]
  // What the compiler does not emit, such as an image, is still found among the sources.
  return [{ ...target, path: emitted, literal: true }, { ...target, only: file => !isTypeScript(file) && !(config.counts(file) && config.includes(file)) }]
}
