// React Native's bundlers, and web builds that are set up like them, load `a.ios.js` or `a.web.js` for the name `a`.
import type { JsonObject } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { append, basename, childOf, extname, lastSegment, upTo, withoutSlash, withSlash } from '../../common/paths.ts'
import { isDeclaration } from '../../common/scripts.ts'
import { stemOf } from './file-names.ts'

const PLATFORMS = ['.ios', '.android', '.native', '.web']
const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.json', '.d.ts']
/** The fields of a folder's package.json that replace `main` on one platform. */
const PLATFORM_FIELDS = ['browser', 'react-native']

/** The endings that make a file a variant of a name. */
export const PLATFORM_EXTENSIONS = PLATFORMS.flatMap(platform => EXTENSIONS.map(extension => platform + extension))

/**
 * Finds where a bundler may choose by platform for an uncompleted `target`. Returns the target itself, or the folder of
 * that name with a trailing slash. `file` is the editor's choice, if it has one.
 */
export function platformChoice(engine: Engine, target: Path, file: Path | undefined): Path | undefined {
  const path = withoutSlash(target)
  const choiceBeside = path === target && hasVariants(engine, path) ? path : undefined
  if (file !== undefined && !file.startsWith(withSlash(path)))
    return isCompletion(path, file) ? choiceBeside : undefined

  const manifest = engine.disk.isFolder(path) ? engine.packages.manifest(path)?.data : undefined
  const hasMain = Boolean(manifest?.main ?? manifest?.module)
  const entry = hasMain && file ? withoutPlatform(stemOf(file)) : childOf(path, 'index')
  if (file !== undefined && (isNamedByTypes(manifest, file) || !isCompletion(entry, file))) return undefined
  const hasChoiceInside = PLATFORM_FIELDS.some(field => manifest?.[field]) || hasVariants(engine, entry)
  return choiceBeside ?? (hasChoiceInside ? withSlash(path) : undefined)
}

/**
 * Whether the `extensions` option chose this `.web` file, and so says that the build is for the web. A list that puts
 * another platform first may serve several builds.
 */
export function isChosenForWeb({ options: { extensions = [] } }: Engine, file: Path | undefined): boolean {
  const isFor = (platform: string, extension: string): boolean => extension.startsWith(`${platform}.`)
  const first = extensions.find(extension => PLATFORMS.some(platform => isFor(platform, extension))) ?? ''
  return isFor('.web', first) && extensions.some(extension => isFor('.web', extension) && file?.endsWith(extension))
}

/** Whether `moduleSuffixes` led from a complete name, `a.json`, to one platform's file, `a.ios.json`. */
export function isVariantOf(name: Path, file: Path): boolean {
  return extname(name) !== '' && PLATFORMS.some(platform => stemOf(file) === stemOf(name) + platform)
}

/** Whether a file is the name plus an extension, with at most a platform between them. */
function isCompletion(name: Path, file: Path): boolean {
  return file !== name && ['', ...PLATFORMS].some(platform => stemOf(file) === name + platform)
}

/** Whether `types` names this source. The editor then follows it, whatever else is in the folder. */
function isNamedByTypes(manifest: JsonObject | undefined, file: Path): boolean {
  const types = manifest?.typings ?? manifest?.types
  return typeof types === 'string' && !isDeclaration(types) && lastSegment(types) === basename(file)
}

function withoutPlatform(stem: Path): Path {
  return PLATFORMS.includes(extname(stem)) ? upTo(stem, -extname(stem).length) : stem
}

function hasVariants({ disk }: Engine, stem: Path): boolean {
  return PLATFORM_EXTENSIONS.some(extension => disk.file(append(stem, extension)))
}
