import type Picomatch from 'picomatch'
import type { Path } from '../common/paths.ts'
import type { Engine, FilePattern, TranspileOptions } from '../core/index.ts'
import { lazy } from '../common/lazy.ts'
import { contains, relative, resolveFrom, withoutSlash } from '../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../common/scripts.ts'

export type PathTest = (path: Path) => boolean

const picomatch = lazy<typeof Picomatch>('picomatch')

/** As in `/home/a.js` and `//server/share/a.js`. */
const LEADING_SLASHES = /^\/+/

/** The stage's options, or undefined if the stage is off. */
export function transpileOptions(engine: Engine): TranspileOptions | undefined {
  const { transpile = true } = engine.options
  return transpile === true ? {} : transpile || undefined
}

/** The test for which files the stage takes, by real path. `appFolders` hold the app's own sources. */
export function createSelection(engine: Engine, appFolders: Path[]): PathTest {
  const options = transpileOptions(engine)
  if (!options) return () => false
  const isIncluded = compilePatterns(options.include, engine)
  const isExcluded = compilePatterns(options.exclude, engine)
  return path => {
    if (!hasScriptExtension(path) || isDeclaration(path)) return false
    const isOutside = !appFolders.some(folder => contains(folder, path)) && !path.includes('/node_modules/')
    return (isOutside || isIncluded(path)) && !isExcluded(path)
  }
}

function compilePatterns(patterns: TranspileOptions['include'], engine: Engine): PathTest {
  const tests = [patterns ?? []].flat().map(pattern => compilePattern(pattern, engine))
  return path => tests.some(test => test(path))
}

function compilePattern(pattern: FilePattern, engine: Engine): PathTest {
  if (typeof pattern !== 'string') return path => path.search(pattern) >= 0
  // `**/x` matches anywhere, since most files that the stage takes are outside the root.
  if (pattern.startsWith('**/')) {
    const matches = matcherOf(pattern)
    return path => matches(path.replace(LEADING_SLASHES, ''))
  }
  const realPathOf = (written: string): Path =>
    engine.disk.real(withoutSlash(resolveFrom(engine.baseOf('transpile'), written)))
  const { base, glob } = picomatch().scan(pattern)
  const mayNamePackage = pattern[0] !== '.' && !glob
  const installed = mayNamePackage ? engine.packages.find(pattern, engine.root) : undefined
  const folders = [realPathOf(pattern), ...(installed ? [engine.disk.real(installed)] : [])]
  const isInFolder: PathTest = path => folders.some(folder => contains(folder, path))
  if (!glob) return isInFolder

  const start = realPathOf(base || '.')
  const matches = matcherOf(glob)
  return path => isInFolder(path) || (contains(start, path) && matches(relative(start, path).slice('./'.length)))
}

/** A matcher for a glob. If the glob names a folder, all files in it match. */
const matcherOf = (glob: string): ((text: string) => boolean) => picomatch()([glob, `${glob}/**`], { dot: true })
