// The only module that knows get-tsconfig, whose next major version changes this API.
import type * as GetTsconfig from 'get-tsconfig'
import type { Path } from '../../common/paths.ts'
import { lazy } from '../../common/lazy.ts'
import { append, basename, contains, dirname, upTo } from '../../common/paths.ts'
import { TSCONFIG_WILDCARD } from '../../common/patterns.ts'

/** Absolute paths and patterns. */
export interface FileLists {
  files: Path[]
  include: Path[]
  exclude: Path[]
}

type Test = (file: Path) => boolean

const getTsconfig = lazy<typeof GetTsconfig>('get-tsconfig')

/** The folders that `**` skips: `/.cache/a.ts`, `/node_modules/dep/a.ts`. */
const HIDDEN = /\/(?:\.|(?:node_modules|bower_components|jspm_packages)\/)/
/** None, as in `C:/app`, or several, as in `//server/share`. */
const LEADING_SLASHES = /^\/*/

const EVERYTHING_BELOW = '/**/*'

const isGlob = (pattern: string): boolean => TSCONFIG_WILDCARD.test(pattern)

/** Whether a pattern names a folder. For TypeScript it does if its last part has no extension and no wildcard. */
function namesFolder(pattern: Path): boolean {
  const name = basename(pattern)
  return !name.includes('.') && !isGlob(name)
}

export interface IncludeTest {
  includes: Test
  /** Whether all files of a folder get the same result, except those whose names start with a dot. */
  treatsAlike: (folder: Path) => boolean
}

export function createIncludeTest(lists: FileLists, ignoresCase: boolean): IncludeTest {
  const fold = (path: Path): Path => (ignoresCase ? (path.toLowerCase() as Path) : path)
  const files = new Set(lists.files.map(fold))
  const include = lists.include
    .map(fold)
    .filter(pattern => basename(pattern) !== '**')
    .map(pattern => (namesFolder(pattern) ? append(pattern, EVERYTHING_BELOW) : pattern))
  const exclude = lists.exclude.map(fold)
  const byFolder = folderTest(include, exclude)
  const matches = byFolder ?? globTest(include, exclude)
  const withNamedFiles = new Set([...files, ...exclude].map(dirname))
  return {
    includes: file => files.has(fold(file)) || matches(fold(file)),
    treatsAlike: folder => byFolder !== undefined && !withNamedFiles.has(fold(folder)),
  }
}

/** A test for configs that list only whole folders. Most do, and then the library need not be loaded. */
function folderTest(include: Path[], exclude: Path[]): Test | undefined {
  if (!include.every(pattern => pattern.endsWith(EVERYTHING_BELOW))) return undefined
  const folders = include.map(pattern => upTo(pattern, -EVERYTHING_BELOW.length))
  if (folders.some(isGlob) || exclude.some(isGlob)) return undefined
  return file => {
    const isIncluded = folders.some(folder => contains(folder, file) && !HIDDEN.test(file.slice(folder.length)))
    return isIncluded && !exclude.some(path => contains(path, file))
  }
}

// A test through get-tsconfig. It accepts only TypeScript's extensions and this system's absolute paths. So `.ts` is
// added to files and patterns, and each starts with one slash.
function globTest(include: Path[], exclude: Path[]): Test {
  const rooted = (path: string): string => path.replace(LEADING_SLASHES, '/')
  const asTypeScript = (path: string): string => `${rooted(path)}.ts`
  const config = {
    include: include.map(asTypeScript),
    exclude: exclude.flatMap(pattern => [`${rooted(pattern)}/*`, asTypeScript(pattern)]),
  }
  let matcher: GetTsconfig.FileMatcher | undefined
  return file => {
    matcher ??= getTsconfig().createFilesMatcher({ path: '/tsconfig.json', config }, true)
    return matcher(asTypeScript(file)) !== undefined
  }
}
