import type Picomatch from 'picomatch'
import type { FilePattern, TranspileOptions } from '../core/options/options.ts'
import type { Project } from '../core/project.ts'
import { lazy } from '../core/lazy.ts'
import { contains, relative, resolveFrom, withoutSlash } from '../core/paths.ts'
import { hasScriptExtension, isDeclaration } from '../core/scripts.ts'

export type PathTest = (path: string) => boolean

const picomatch = lazy<typeof Picomatch>('picomatch')

/** As in `/home/a.js` and `//server/share/a.js`. */
const LEADING_SLASHES = /^\/+/

/** `undefined` when the stage is off. */
export function transpileOptions({ settings }: Project): TranspileOptions | undefined {
  const { transpile = true } = settings.options
  return transpile === true ? {} : transpile || undefined
}

/** Which files the stage takes, by real path. `appFolders` hold the app's own sources. */
export function createSelection(project: Project, appFolders: string[]): PathTest {
  const options = transpileOptions(project)
  if (!options) return () => false
  const isIncluded = compilePatterns(options.include, project)
  const isExcluded = compilePatterns(options.exclude, project)
  return path => {
    if (!hasScriptExtension(path) || isDeclaration(path)) return false
    const isOutside = !appFolders.some(folder => contains(folder, path)) && !path.includes('/node_modules/')
    return (isOutside || isIncluded(path)) && !isExcluded(path)
  }
}

function compilePatterns(patterns: TranspileOptions['include'], project: Project): PathTest {
  const tests = [patterns ?? []].flat().map(pattern => compilePattern(pattern, project))
  return path => tests.some(test => test(path))
}

function compilePattern(pattern: FilePattern, { settings, disk, packages }: Project): PathTest {
  if (typeof pattern !== 'string') return path => path.search(pattern) >= 0
  // `**/x` means anywhere, and what the stage takes lies mostly outside the root.
  if (pattern.startsWith('**/')) {
    const matches = matcherOf(pattern)
    return path => matches(path.replace(LEADING_SLASHES, ''))
  }
  const realPathOf = (written: string): string =>
    disk.real(withoutSlash(resolveFrom(settings.baseOf('transpile'), written)))
  const { base, glob } = picomatch().scan(pattern)
  const mayNamePackage = pattern[0] !== '.' && !glob
  const installed = mayNamePackage ? packages.find(pattern, settings.root) : undefined
  const folders = [realPathOf(pattern), ...(installed ? [disk.real(installed)] : [])]
  const isInFolder: PathTest = path => folders.some(folder => contains(folder, path))
  if (!glob) return isInFolder

  const start = realPathOf(base || '.')
  const matches = matcherOf(glob)
  return path => isInFolder(path) || (contains(start, path) && matches(relative(start, path).slice('./'.length)))
}

/** A glob that names a folder takes all that is in it. */
const matcherOf = (glob: string): PathTest => picomatch()([glob, `${glob}/**`], { dot: true })
