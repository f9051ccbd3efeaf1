// Chooses the name that an import in the output needs, to work without aliases.
import type { Place } from '../../common/errors.ts'
import type { Path } from '../../common/paths.ts'
import type { PackageAnswer } from '../../core/index.ts'
import type { Reach } from '../../project/reach.ts'
import type { Site } from './site.ts'
import { dirname, isRelative, resolveFrom, withoutSlash } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { packageNameOf, splitAt } from '../../common/specifier.ts'
import { isCatchAll, isSubpathRule } from '../../core/index.ts'
import { isComponent } from '../../edit/blocks.ts'
import { asUrl, stemOf } from '../../emit/specifiers/file-names.ts'
import { isAliasResult, isDeadEnd, requestForFile, unreachableCopy } from '../../emit/specifiers/package-names.ts'
import { platformChoice } from '../../emit/specifiers/platforms.ts'
import { relativePrefix } from '../../emit/specifiers/prefix.ts'
import { writeSpecifier } from '../../emit/specifiers/write.ts'
import { conditionsOf } from '../../host/import-request.ts'
import { findPackageCode } from '../../host/package-files.ts'
import { namesPackage } from '../../project/packages.ts'
import { matchPartial } from '../../project/partial-names.ts'
import { reach } from '../../project/reach.ts'
import { exists, fileToName, isEsImport, isForNode, isOwnOutput, nodeResolves } from './site.ts'

export interface Outcome {
  name?: string
  /** What to tell the user. `absent` is a relative import whose file may not be written yet. */
  remark?: 'unresolved' | 'absent' | 'computed' | 'outside' | 'conditional'
}

export interface Remark {
  kind: Exclude<Outcome['remark'], 'absent' | undefined> | 'unread'
  specifier: string
  place: Place
}

const KEEP: Outcome = {}

export function retarget(site: Site): Outcome {
  const { text, kind } = site.specifier
  if (kind === 'ambient' || kind === 'path') return KEEP
  if (kind === 'prefix') return ofPrefix(site)
  return isRelative(text) ? ofRelative(site) : ofBare(site)
}

function ofPrefix({ engine, specifier, path }: Site): Outcome {
  const match = matchPartial(engine, specifier, path)
  if (!match?.targets.some(target => target.kind === 'path')) return KEEP
  if (isSubpathRule(match.rule)) return KEEP
  const name = relativePrefix(engine, specifier.text, path, conditionsOf(specifier))
  if (!name) return { remark: 'computed' }
  return { name: specifier.isRequire ? name : asUrl(name) }
}

function ofRelative(site: Site): Outcome {
  const { engine, build, specifier, path, conditions } = site
  const own = withoutSlash(resolveFrom(dirname(path), splitAt(specifier.text, '?')[0]))
  if (hasScriptExtension(own) ? exists(site, own) : engine.disk.file(own)) return KEEP
  const reached = reach(engine, specifier.text, path, conditions)
  const file = fileToName(site, reached)
  if (!file) return { remark: 'absent' }
  const isInOtherRootDir = reached.rule?.source === 'rootDirs' && !file.startsWith(own)
  // Only a bundler loads a component, and it completes names by itself.
  const needsNewName = build.resolvesFullPaths || isInOtherRootDir || (isEsImport(site) && !isComponent(path))
  return needsNewName ? { name: nameOf(site, reached, file) } : KEEP
}

function ofBare(site: Site): Outcome {
  const { engine, specifier, path } = site
  if (specifier.text[0] === '#' && nodeResolves(site)) return KEEP
  const reached = reachFromOutput(site)
  const { answer, rule, code, aim } = reached
  if (answer?.kind === 'package') return ofPackage(site, reached, answer)
  if (answer?.kind === 'external' || (rule?.source === 'exports' && nodeResolves(site))) return KEEP
  if (code && engine.isInstalled(code)) {
    // `"*": ["node_modules/*"]` only repeats what every host does.
    const isOwnName = requestForFile(engine, path, withoutSlash(aim ?? code), code) === specifier.text
    return isOwnName ? KEEP : { name: nameOfInstalled(site, reached, code) }
  }
  const file = fileToName(site, reached)
  const isOwn = file !== undefined && isOwnOutput(site, file)
  if (!isOwn && staysPackage(site, reached, file)) return KEEP
  if (!file) return ofUnfound(site, reached)

  const name = nameOf(site, reached, file)
  if (!isOwn && engine.importer(file).scope.owner?.reason !== 'output') return { name, remark: 'outside' }
  return rule?.source === 'imports' && rule.targets.length > 1 ? { name, remark: 'conditional' } : { name }
}

/**
 * Resolves an import of the output. A package.json there, which only sets `type`, hides the source's `imports`, so the
 * source is tried too.
 */
function reachFromOutput({ engine, build, specifier: { text }, path, conditions }: Site): Reach {
  const reached = reach(engine, text, path, conditions)
  if (text[0] !== '#' || reached.rule) return reached
  const [source = path] = engine.outputs.sources(path, build.config)
  return reach(engine, text, source, conditions)
}

/**
 * Whether a name stays a package. `paths` may only show it to the compiler, in a workspace or as hand-written types.
 */
function staysPackage({ engine, specifier: { text }, path }: Site, { code }: Reach, file: Path | undefined): boolean {
  if (file && engine.isInstalled(file)) return true
  if (!namesPackage(engine, text, path)) return false
  return !file || !code || engine.packages.nearest(dirname(file))?.data.name === packageNameOf(text)
}

function ofPackage(site: Site, reached: Reach, answer: PackageAnswer): Outcome {
  const { engine, specifier, path, conditions } = site
  const name = answer.request + answer.query
  if (answer.file && isDeadEnd(engine, answer)) {
    const file = answer.file.linkPath
    return { name: nameOfInstalled(site, { ...reached, aim: answer.file.target }, file) }
  }
  if (name === specifier.text || isAliasResult(specifier.text, answer)) return KEEP
  if (!unreachableCopy(engine, path, answer) && !isAliasedAgain(site, name)) return { name }
  const file = findPackageCode(answer.request, answer.from, conditions)
  return { name: file ? nameOf(site, reached, file, false) : name }
}

function nameOfInstalled(site: Site, reached: Reach, file: Path): string {
  const name = nameOf(site, reached, file)
  return isAliasedAgain(site, name) ? nameOf(site, reached, file, false) : name
}

/**
 * Whether the next run would change this name again, as with `a` -> `b` and `b` -> `c`. A path to the file avoids that.
 */
function isAliasedAgain({ engine, path, conditions }: Site, name: string): boolean {
  const answer = engine.resolve(name, path, conditions)
  if (answer?.kind === 'package') return answer.request + answer.query !== name && !isAliasResult(name, answer)
  return answer?.kind === 'file' && !isCatchAll(answer.rule)
}

function ofUnfound(site: Site, reached: Reach): Outcome {
  const { answer, rule, targets, query } = reached
  const { engine, specifier, path } = site
  // With only `a.ios.js` and `a.android.js`, the editor finds no file, but a bundler chooses one.
  const open = targets.find(target => isOwnOutput(site, target.path) && platformChoice(engine, target.path, undefined))
  if (open && !needsWholeNames(site)) {
    const aliased = { engine, importer: path, name: specifier.text, rule, target: open.path, file: undefined }
    return { name: writeSpecifier(aliased, { ending: 'whole-unless-platform', readsOutput: true }) + query }
  }
  const matchesKey = rule !== undefined || (answer !== undefined && !isCatchAll(answer.rule))
  const mustExist = !specifier.isOptional && specifier.kind !== 'augmentation'
  return matchesKey && mustExist ? { remark: 'unresolved' } : KEEP
}

const needsWholeNames = (site: Site): boolean => site.build.resolvesFullPaths || isForNode(site)

function nameOf(site: Site, { aim, rule, query }: Reach, file: Path, mayNamePackage = true): string {
  const { engine, specifier, path, isForTypes } = site
  const target = aim && file.startsWith(stemOf(withoutSlash(aim))) ? aim : file
  const name = writeSpecifier(
    { engine, importer: path, name: specifier.text, rule, target, file },
    { ending: needsWholeNames(site) ? 'whole' : 'whole-unless-platform', readsOutput: mayNamePackage },
  )
  const isReadAsUrl = !specifier.isRequire && !isForTypes && specifier.kind !== 'mock'
  return (isReadAsUrl ? asUrl(name) : name) + query
}
