// Hosts and systems write paths in many ways. Inside this package a path has one form, which is TypeScript's.

declare const brand: unique symbol

/** An absolute path with forward slashes and no `.` or `..`. Its root is `/`, `C:/` or `//server/share/`. */
export type Path = string & { readonly [brand]: true }

/** A path as a host, a user or the system writes it. Any string fits, but a `Path` does not. */
export type NativePath = string & { readonly [brand]?: never }

const IS_WINDOWS = process.platform === 'win32'

/** `/`, `C:/`, `//server/share/` */
const ROOT = /^(?:\/\/[^/]+\/[^/]+(?:\/|$)|\/|[a-z]:(?:\/|$))/i
/** `/a/../b`, `/a/./b`, `/a//b` */
const NEEDS_TIDYING = /\/(?:\.{1,2}(?:\/|$)|\/)/
/** `../b`, `a//b`, `a\b` */
const UNTIDY_PART = /(?:^|\/)(?:\.|\/)|\\/
/** `//?/C:/a`, `//?/UNC/server/share` */
const LONG_PATH_PREFIX = /^\/\/\?\/(UNC\/)?/
/** `./a`, `../a`, `.` */
const RELATIVE = /^\.\.?(?:[/\\]|$)/
/** `App.tsx`, `été.ts` */
export const FOLDABLE = /[A-Z\u0080-\uFFFF]/

export const isAbsolute = (path: string): boolean => path[0] === '/' || (path[1] === ':' && ROOT.test(path))

export const isRelative = (specifier: string): boolean => specifier[0] === '.' && RELATIVE.test(specifier)

export const withForwardSlashes = (path: string): string => (path.includes('\\') ? path.replaceAll('\\', '/') : path)

/** One text for all the names that a disk which ignores case takes for the same. */
export const foldCase = (name: string): string => (FOLDABLE.test(name) ? name.normalize().toLowerCase() : name)

/** Removes `.`, `..` and doubled slashes from an absolute path. A trailing slash stays, since it means "a folder". */
function tidy(path: string): Path {
  if (path[0] === '/' && !NEEDS_TIDYING.test(path)) return path as Path
  const root = ROOT.exec(path)![0]
  const names: string[] = []
  for (const name of path.slice(root.length).split('/')) {
    if (name === '..') names.pop()
    else if (name && name !== '.') names.push(name)
  }
  const start = root[1] === ':' ? root.toUpperCase() : root
  const closingSlash = names.length && path.endsWith('/') ? '/' : ''
  return (withSlash(start) + names.join('/') + closingSlash) as Path
}

export const withSlash = <Text extends string>(folder: Text): Text =>
  (folder[folder.length - 1] === '/' ? folder : `${folder}/`) as Text

/** The path of one entry of a folder. Unlike `join`, it does not look for `..` in the name. */
export const childOf = (folder: Path, name: string): Path => (withSlash(folder) + name) as Path

/** Adds text to the end of a path, such as `.ts` or `/index.ts`. */
export const append = (path: Path, text: string): Path => (path + text) as Path

/** The start of a path. A negative `end` counts from the back. */
export const upTo = (path: Path, end: number): Path => path.slice(0, end) as Path

/** The start of a path up to a wildcard, or the whole path if it has none. */
export const before = (path: Path, wildcard: string | RegExp): Path => path.split(wildcard, 1)[0] as Path

/** Whether text can be appended to a folder's path as it is. */
export const isTidy = (text: string): boolean => !UNTIDY_PART.test(text)

export const withoutSlash = <Text extends string>(path: Text): Text =>
  (path.endsWith('/') && ROOT.exec(path)?.[0] !== path ? path.slice(0, -1) : path) as Text

export const join = (folder: Path, rest: string): Path => tidy(withSlash(folder) + rest)

/** Resolves a path from a config, which may be relative or absolute, with either slash. */
export function resolveFrom(folder: Path, written: string): Path {
  const path = withForwardSlashes(written)
  return isAbsolute(path) ? tidy(path) : join(folder, path)
}

/** The parent folder. A root is its own parent. */
export function dirname(path: Path): Path {
  const rootLength = path[0] === '/' && path[1] !== '/' ? 1 : (ROOT.exec(path)?.[0].length ?? 0)
  return upTo(path, Math.max(path.lastIndexOf('/'), rootLength))
}

/** The text after the last slash of a specifier, or of any other string that is not a `Path`. */
export const lastSegment = (text: string): string => text.slice(text.lastIndexOf('/') + 1)

export const basename = (path: Path): string => lastSegment(path)

export function extname(path: string): string {
  const dot = path.lastIndexOf('.')
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot) : ''
}

/** The folder itself, then each one above it. */
export function* ancestors(folder: Path): Generator<Path> {
  for (let current = folder, previous; current !== previous; previous = current, current = dirname(current))
    yield current
}

export function contains(folder: Path, path: Path): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'))
  )
}

export function commonFolder(folders: readonly Path[]): Path | undefined {
  return folders.length
    ? [...ancestors(folders[0])].find(above => folders.every(folder => contains(above, folder)))
    : undefined
}

/** A path relative to a folder. It starts with `./` or `../`, as an import must. Across drives it stays absolute. */
export function relative(folder: Path, path: Path): string {
  let up = ''
  let above = folder
  while (!contains(above, path)) {
    const parent = dirname(above)
    if (parent === above) return path
    above = parent
    up += '../'
  }
  return (up || './') + path.slice(withSlash(above).length)
}

/** The relative import of a file or a target. From inside `store/`, `store` is `../store`: `./` would skip `store.ts`. */
export const relativeName = (folder: Path, path: Path): string =>
  withSlash(relative(folder, dirname(path))) + basename(path)

/** A path for a message: `src/a.ts`, `../kit/a.ts`, or `.` for the folder itself. */
export function showFrom(folder: Path, path: Path): string {
  const written = relative(folder, path)
  return (written.startsWith('./') ? written.slice('./'.length) : written) || '.'
}

export const move = (path: Path, from: Path, to: Path): Path =>
  path === from ? to : join(to, path.slice(withSlash(from).length))

/** Converts a path that comes in from a host, a user or the system. A relative one starts at `from`, or else at the working directory. */
export function toPath(native: NativePath, from?: Path, isWindows = IS_WINDOWS): Path {
  const slashed = isWindows
    ? withForwardSlashes(native).replace(LONG_PATH_PREFIX, (_, unc) => (unc ? '//' : ''))
    : native
  return withoutSlash(isAbsolute(slashed) ? tidy(slashed) : join(from ?? toPath(process.cwd()), slashed))
}

/** Converts a path that goes out to a host, a user or the system. */
export const toNative = (path: Path, isWindows = IS_WINDOWS): NativePath =>
  isWindows ? path.replaceAll('/', '\\') : (path as string)
