// The name that one import of the output must have, to work with no aliases around.
import type { Specifier } from '../../edit/specifier.ts'
import type { Reach } from '../project/reach.ts'
import type { Source } from '../project/sources.ts'
import type { Build } from './builds.ts'
import { isCatchAll } from '../../core/decide.ts'
import { contains, dirname, isRelative, join, resolveFrom, withoutSlash } from '../../core/paths.ts'
import { hasScriptExtension, isDeclaration, isTypeScript } from '../../core/scripts.ts'
import { packageNameOf, splitAt } from '../../core/specifier.ts'
import { conditionsOf, everyBranch, manifestOf, subpathTargets } from '../project/conditions.ts'
import { asUrl, compiledName, declarationName, relativeName } from '../project/forms.ts'
import { namesPackage, requestFor } from '../project/packages.ts'
import { matchPartial, relativePrefix } from '../project/prefix.ts'
import { isFile, reach } from '../project/reach.ts'

export interface Outcome {
  name?: string
  /** `absent` is a relative import whose file may still be on its way. */
  remark?: 'unresolved' | 'absent' | 'computed' | 'outside' | 'conditional'
}

interface Site extends Source {
  build: Build
  specifier: Specifier
  /** Only TypeScript will read it. */
  isForTypes: boolean
  conditions: readonly string[]
}

const KEEP: Outcome = {}

export function retarget(build: Build, source: Source, specifier: Specifier, completesAll: boolean): Outcome {
  const { text, kind } = specifier
  if (kind === 'ambient' || kind === 'path') return KEEP
  const site: Site = {
    ...source,
    build,
    specifier,
    isForTypes: isDeclaration(source.path) || kind === 'jsdoc',
    conditions: ['node', ...conditionsOf(specifier)],
  }
  if (kind === 'prefix') return ofPrefix(site)
  return isRelative(text) ? ofRelative(site, completesAll) : ofBare(site)
}

function ofPrefix({ engine, specifier, path }: Site): Outcome {
  const match = matchPartial(engine, specifier, path)
  if (
    !match?.targets.some(target => target.kind === 'path') ||
    match.rule.source === 'imports' ||
    match.rule.source === 'exports'
  )
    return KEEP
  const name = relativePrefix(engine, specifier, path, match)
  return name ? { name } : { remark: 'computed' }
}

function ofRelative(site: Site, completesAll: boolean): Outcome {
  const {
    engine,
    specifier: { text, isRequire, kind },
    path,
    isForTypes,
    conditions,
  } = site
  const own = withoutSlash(resolveFrom(dirname(path), splitAt(text, '?')[0]))
  if (isFile(engine.disk, own) || (isForTypes && hasScriptExtension(own) && isFile(engine.disk, declarationName(own)!)))
    return KEEP
  const reached = reach(engine, text, path, conditions)
  const file = inOutput(site, reached)
  if (!file) return { remark: 'absent' }
  const isEsm = isForTypes
    ? /\.m[jt]s$/.test(path) || (!/\.c[jt]s$/.test(path) && manifestOf(engine, path)?.data.type === 'module')
    : kind !== 'mock'
  const isMoved = reached.rule?.source === 'rootDirs' && !file.startsWith(own)
  return completesAll || isMoved || (isEsm && !isRequire) ? { name: nameOf(site, file, reached) } : KEEP
}

function ofBare(site: Site): Outcome {
  const {
    engine,
    build,
    specifier: { text, isOptional, kind },
    path,
    conditions,
  } = site
  const { project } = engine
  if (text[0] === '#' && nodeResolves(site)) return KEEP
  let reached = reach(engine, text, path, conditions)
  // A package.json in the output, which only sets `type`, hides the `imports` that the source had.
  if (text[0] === '#' && !reached.rule)
    reached = reach(engine, text, project.outputs.sources(path, build.config)[0] ?? path, conditions)
  const { answer, rule, code, aim, query } = reached
  if (answer?.kind === 'package') return { name: answer.request + query }
  if (answer?.kind === 'external' || (rule?.source === 'exports' && nodeResolves(site))) return KEEP
  if (code && project.isInstalled(code))
    return requestFor(withoutSlash(aim ?? code)) === text ? KEEP : { name: requestFor(code) + query }
  const file = inOutput(site, reached)
  const isOwn = file !== undefined && build.folders.some(folder => contains(folder, file))
  // A package that `paths` only shows to the compiler, in a workspace or as hand-written types, stays a package.
  const isPackage = (): boolean =>
    namesPackage(engine, text, path) &&
    (!file || !code || project.packages.nearest(dirname(file))?.data.name === packageNameOf(text))
  if (!isOwn && (isPackage() || (file && project.isInstalled(file)))) return KEEP
  if (!file)
    return (rule || (answer && !isCatchAll(answer.rule))) && !isOptional && kind !== 'augmentation'
      ? { remark: 'unresolved' }
      : KEEP
  const isConditional = rule?.source === 'imports' && rule.targets.length > 1
  const isAmongSources = !isOwn && engine.importer(file).scope.owner?.reason !== 'output'
  return {
    name: nameOf(site, file, reached),
    remark: isAmongSources ? 'outside' : isConditional ? 'conditional' : undefined,
  }
}

/** Node takes the first target as it is written. TypeScript, reading declarations, goes on to the next. */
function nodeResolves({ engine, specifier: { text }, path, isForTypes, conditions }: Site): boolean {
  // Most versions of Node refuse a name that starts so.
  if (text.startsWith('#/')) return false
  return everyBranch(engine, text, path, conditions)
    .filter(branch => isForTypes || !branch.includes('types'))
    .some(branch => {
      const subpath = subpathTargets(engine, text, path, branch)
      return subpath?.targets.slice(0, isForTypes ? undefined : 1).some(target => {
        if (target[0] !== '.') return true
        const file = join(subpath.folder, target)
        const names =
          isTypeScript(file) && !isDeclaration(file) ? [] : [file, isForTypes ? declarationName(file) : undefined]
        return names.some(name => name && isFile(engine.disk, name))
      })
    })
}

/** The file to name: its copy in the output if there is one, and never a TypeScript source. */
function inOutput(
  { engine, build: { config, folders }, isForTypes }: Site,
  { code, declaration }: Reach,
): string | undefined {
  const found = isForTypes ? (declaration ?? code) : code
  if (!found) return undefined
  const name = isTypeScript(found) ? compiledName(found, config) : found
  const exists = (path: string | undefined): boolean =>
    path !== undefined && [path, isForTypes && declarationName(path)].some(file => file && isFile(engine.disk, file))
  const copy = folders.some(folder => contains(folder, found))
    ? undefined
    : folders.map(folder => engine.project.outputs.emitted(compiledName(found, config), config, folder)).find(exists)
  return copy ?? (exists(name) ? name : undefined)
}

function nameOf({ path, specifier: { isRequire, kind }, isForTypes }: Site, file: string, { query }: Reach): string {
  const name = relativeName(path, file)
  return (isRequire || isForTypes || kind === 'mock' ? name : asUrl(name)) + query
}
