// The core spells every path one way, as TypeScript does: forward slashes, and roots `/`, `C:/` or `//server/share/`.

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

export const isAbsolute = (path: string): boolean => path[0] === '/' || (path[1] === ':' && ROOT.test(path))

export const isRelative = (specifier: string): boolean => specifier[0] === '.' && RELATIVE.test(specifier)

export const withForwardSlashes = (path: string): string => (path.includes('\\') ? path.replaceAll('\\', '/') : path)

/** Removes `.`, `..` and doubled slashes from an absolute path. A trailing slash stays, since it means "a folder". */
function tidy(path: string): string {
  if (path[0] === '/' && !NEEDS_TIDYING.test(path)) return path
  const root = ROOT.exec(path)![0]
  const names: string[] = []
  for (const name of path.slice(root.length).split('/')) {
    if (name === '..') names.pop()
    else if (name && name !== '.') names.push(name)
  }
  const start = root[1] === ':' ? root.toUpperCase() : root
  return `${withSlash(start)}${names.join('/')}${names.length && path.endsWith('/') ? '/' : ''}`
}

export const withSlash = (folder: string): string => (folder[folder.length - 1] === '/' ? folder : `${folder}/`)

/** Whether text can be appended to a folder's path as it is. */
export const isTidy = (text: string): boolean => !UNTIDY_PART.test(text)

export const withoutSlash = (path: string): string =>
  path.endsWith('/') && ROOT.exec(path)?.[0] !== path ? path.slice(0, -1) : path

export const join = (folder: string, rest: string): string => tidy(withSlash(folder) + rest)

/** A path as a config may spell it: relative or absolute, with either slash. */
export function resolveFrom(folder: string, written: string): string {
  const path = withForwardSlashes(written)
  return isAbsolute(path) ? tidy(path) : join(folder, path)
}

/** A root is its own folder. */
export function dirname(path: string): string {
  const rootLength = path[0] === '/' && path[1] !== '/' ? 1 : (ROOT.exec(path)?.[0].length ?? 0)
  return path.slice(0, Math.max(path.lastIndexOf('/'), rootLength))
}

export const basename = (path: string): string => path.slice(path.lastIndexOf('/') + 1)

export function extname(path: string): string {
  const dot = path.lastIndexOf('.')
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot) : ''
}

/** The folder itself, then each one above it. */
export function* ancestors(folder: string): Generator<string> {
  for (let current = folder, previous; current !== previous; previous = current, current = dirname(current))
    yield current
}

export function contains(folder: string, path: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'))
  )
}

export function commonFolder(folders: readonly string[]): string | undefined {
  return folders.length
    ? [...ancestors(folders[0])].find(above => folders.every(folder => contains(above, folder)))
    : undefined
}

/** Starts with `./` or `../`, as an import must; across drives the path stays absolute. */
export function relative(folder: string, path: string): string {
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

export const move = (path: string, from: string, to: string): string =>
  path === from ? to : join(to, path.slice(withSlash(from).length))

export function fromNative(path: string, windows: boolean, cwd: string): string {
  const slashed = windows ? withForwardSlashes(path).replace(LONG_PATH_PREFIX, (_, unc) => (unc ? '//' : '')) : path
  return withoutSlash(isAbsolute(slashed) ? tidy(slashed) : join(cwd, slashed))
}

export const toNative = (path: string, windows: boolean): string => (windows ? path.replaceAll('/', '\\') : path)
