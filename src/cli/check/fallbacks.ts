// Other ways in which an import may still find a file, after the matcher found none.
import type { Files } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine, PathTarget } from '../../core/index.ts'
import type { Gitignore } from '../../project/gitignore.ts'
import type { Reach } from '../../project/reach.ts'
import type { Request } from '../../project/requests.ts'
import { ancestors, append, basename, dirname, extname, join, withoutSlash } from '../../common/paths.ts'
import { hasScriptExtension, isJavaScript } from '../../common/scripts.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { styleLanguageOf } from '../../edit/styles.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { PLATFORM_EXTENSIONS } from '../../emit/specifiers/platforms.ts'
import { everyBranch } from '../../project/conditions.ts'
import { reach } from '../../project/reach.ts'

/** The extensions that React Native and Node add to TypeScript's. */
const HOST_EXTENSIONS = [...PLATFORM_EXTENSIONS, '.node']

/** The `@2x`, `@1.5x.ios` or `.android` that Metro allows before an asset's extension */
const SCALE_AND_PLATFORM = /(?:@[\d.]+x)?(?:\.(?:ios|android|native|web))?(?=\.[^.]+$)/

export function reachesUnderOtherConditions(engine: Engine, request: Request, importer: Path): boolean {
  const others = everyBranch(engine, request.name, importer, request.conditions).slice(1)
  return others.some(conditions => reach(engine, request.name, importer, conditions, request.type).rule)
}

export function hasFileForHost(engine: Engine, { targets }: Reach): boolean {
  const hasFile = (target: PathTarget): boolean =>
    engine.complete(target, { extensions: HOST_EXTENSIONS }) !== undefined || hasAssetVariant(engine.disk, target.path)
  return targets.some(target => !target.only && hasFile(target))
}

function hasAssetVariant(disk: Files, path: Path): boolean {
  if (hasScriptExtension(path)) return false
  const entries = disk.entriesStartingWith(dirname(path), basename(path).split('.')[0])
  return entries.some(entry => entry.isFile() && entry.name.replace(SCALE_AND_PLATFORM, '') === basename(path))
}

export function hasTypesPackage(engine: Engine, specifier: string, importer: Path): boolean {
  const name = packageNameOf(specifier)
  if (!name) return false
  // The types of `@scope/name` are in `@types/scope__name`.
  const flat = name[0] === '@' ? name.slice(1).replace('/', '__') : name
  return engine.packages.find(`@types/${flat}`, dirname(importer)) !== undefined
}

/** The absent file or folder that an import leads to, if `.gitignore` shows that a build makes it. */
export function pendingOutput(
  { disk }: Engine,
  gitignore: Gitignore,
  importer: Path,
  { targets }: Reach,
): Path | undefined {
  for (const path of targets.map(target => withoutSlash(target.path))) {
    const absent = firstAbsentPart(disk, path)
    if (!absent || gitignore.covers(dirname(absent), true)) continue
    const isIgnoredFile = absent === path && filesMeantBy(path, importer).some(file => gitignore.matches(file, false))
    const mayBeFolder = absent !== path || !hasScriptExtension(path)
    const [index] = filesMeantBy(join(absent, 'index'), importer)
    if (isIgnoredFile || (mayBeFolder && gitignore.covers(index, false))) return absent
  }
}

/**
 * The files that a path could mean in the importer's language. Ignoring `*.js` says nothing about a missing TypeScript
 * source.
 */
function filesMeantBy(path: Path, importer: Path): Path[] {
  if (styleLanguageOf(importer)) {
    const file = extname(path) ? basename(path) : basename(path) + extname(importer)
    return [file, `_${file}`].map(name => join(dirname(path), name))
  }
  const extensions = isJavaScript(importer) ? ['.js', '.jsx'] : ['.ts', '.tsx']
  const scripts = extensions.map(extension => append(withoutExtension(path), extension))
  return hasScriptExtension(path) ? scripts : [...scripts, path]
}

/** The path, or the topmost of its folders that does not exist. */
export function firstAbsentPart(disk: Files, path: Path): Path | undefined {
  return [...ancestors(path)].find(step => disk.isFolder(dirname(step)))
}
