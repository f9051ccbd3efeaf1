// Turns one target of a rule into an answer.
import type { Path } from '../common/paths.ts'
import type { Location } from './probe.ts'
import type { Lookup } from './sources/source.ts'
import type { Answer, FileAnswer, PackageAnswer, PathTarget, Rule, Target } from './types.ts'
import { childOf, contains, dirname, extname, join, upTo, withoutSlash } from '../common/paths.ts'
import { isBuiltin, packageNameOf } from '../common/specifier.ts'
import { findTypes } from './declarations.ts'
import { findPattern, findStylesheet } from './request-types.ts'
import { subpathMapOf } from './sources/subpaths.ts'

const COMPLETED_BY_TYPESCRIPT = ['.ts', '.tsx', '.js', '.jsx']

/** Whether a rule matches every package name too. A miss of such a rule is usually no error. */
export const isCatchAll = (rule: Rule): boolean => rule.key === '*'

export function reach(target: Target, rule: Rule, lookup: Lookup): Answer | undefined {
  if (target.kind === 'url')
    return { kind: 'external', rule, url: target.url + (target.takesQuery ? '' : lookup.query) }
  if (target.kind === 'package') {
    const name = packageNameOf(target.request)
    const exists = isBuiltin(target.request) || (name && lookup.project.packages.find(name, target.from))
    return exists ? packageAnswer(target, rule, lookup) : undefined
  }
  const location = locate(target, lookup)
  if (!location || target.only?.(location.found) === false) return undefined
  if (isCatchAll(rule) && yieldsToPackage(target, location, lookup)) return undefined
  const file: FileAnswer = {
    kind: 'file',
    rule,
    path: location.real,
    linkPath: location.found,
    target: target.path,
    query: withQuery(target, lookup),
    isOpen: location.completion === 'open',
    isPinned: location.completion === 'pinned',
  }
  return (location.isInPackage && asInstalledPackage(target, location.found, file, lookup)) || file
}

function locate(target: PathTarget, { project, scope, requestType, specifier }: Lookup): Location | undefined {
  const { probe, disk } = project
  const suffixes = scope.owner?.config.moduleSuffixes
  switch (requestType) {
    case undefined:
    case 'url':
      return probe.locate(target, suffixes)
    case 'declaration':
      return probe.locationOf(findTypes(project, target.path)) ?? probe.locate(target, suffixes)
    case 'pattern':
      return probe.locationOf(findPattern(disk, target.path, specifier))
    default:
      return probe.locationOf(findStylesheet(disk, target.path, requestType))
  }
}

/**
 * Whether the name exists relative to the importer. In a stylesheet or a URL, `img/a.png` is first of all a relative
 * path.
 */
export function isBesideImporter(lookup: Lookup): boolean {
  const { requestType } = lookup
  if (!requestType || requestType === 'pattern' || requestType === 'declaration') return false
  return locate({ kind: 'path', path: join(dirname(lookup.importer), lookup.specifier) }, lookup) !== undefined
}

/** Whether the specifier as written names a package that the importer sees. */
export function namesPackage({ specifier, importer, project }: Lookup): boolean {
  const name = packageNameOf(specifier)
  return name !== undefined && project.packages.find(name, dirname(importer)) !== undefined
}

/** Whether a package beats the file that a catch-all found. TypeScript does not complete `name` to `name.json`. */
function yieldsToPackage(target: PathTarget, { found, completion }: Location, lookup: Lookup): boolean {
  const extension = extname(found)
  const isWritten = extension !== '' && target.path.endsWith(extension)
  if (lookup.requestType || isWritten || COMPLETED_BY_TYPESCRIPT.includes(extension)) return false
  // A written `.mjs` finds `.mts`, and a folder's package.json names its file in full.
  const isSubstitute = completion === 'pinned' && extname(target.path) !== '' && !found.startsWith(target.path)
  const isMainFile =
    contains(target.path, dirname(found)) && lookup.project.packages.manifest(withoutSlash(target.path))
  if (isSubstitute || (isMainFile && extension !== '.json')) return false
  // This lookup is not recorded as tried, since the last recorded path must be the answer's file.
  return isBuiltin(lookup.specifier) || lookup.project.disk.trace(undefined, () => namesPackage(lookup))
}

/** The target's own query, followed by the specifier's. */
export function withQuery({ query: own, takesQuery }: PathTarget, { query }: Lookup): string {
  if (takesQuery) return own ?? ''
  if (!own) return query
  return own.startsWith('?') && query.startsWith('?') ? `${own}&${query.slice(1)}` : own + query
}

export function packageAnswer(
  { request, from }: { request: string; from: Path },
  rule: Rule,
  { query }: Lookup,
): PackageAnswer {
  return { kind: 'package', rule, request, from, query }
}

// Turns a path into a package into a request for it. `"react": ["./node_modules/preact/compat"]` must give the same
// file as `import 'preact/compat'`, not its `main`.
function asInstalledPackage(
  { path }: PathTarget,
  found: Path,
  file: FileAnswer,
  lookup: Lookup,
): PackageAnswer | undefined {
  const { project } = lookup
  const index = path.lastIndexOf('/node_modules/')
  if (index < 0 || found === path || !project.isInstalled(path)) return undefined
  const modules = upTo(path, index + '/node_modules'.length)
  const request = withoutSlash(path).slice(modules.length + 1)
  const name = packageNameOf(request)
  const manifest = name && project.packages.manifest(childOf(modules, name))
  if (!manifest) return undefined
  const isEntry = manifest.data.exports
    ? subpathMapOf(manifest, 'exports').match(`.${request.slice(name.length)}`, lookup.conditions())?.targets.length
    : contains(path, found)
  if (!isEntry) return undefined
  const answer = packageAnswer({ request, from: dirname(modules) }, file.rule, lookup)
  return { ...answer, query: file.query, file: lookup.requestType ? undefined : file }
}
