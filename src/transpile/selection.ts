import type Picomatch from 'picomatch'
import type { FilePattern, TranspileOptions } from '../core/options/options.ts'
import type { Project } from '../core/project.ts'
import { lazy } from '../core/lazy.ts'
import { contains, relative, resolveFrom, withoutSlash } from '../core/paths.ts'
import { hasScriptExtension, isDeclaration } from '../core/scripts.ts'

type Test = (path: string) => boolean

const picomatch = lazy<typeof Picomatch>('picomatch')

export function transpileOptions({ settings }: Project): TranspileOptions | undefined {
  const { transpile = true } = settings.options
  return transpile === true ? {} : transpile || undefined
}

/** Which files the stage takes, by real path. */
export function createSelection(project: Project): Test {
  const options = transpileOptions(project)
  if (!options) return () => false
  const [included, excluded] = [options.include, options.exclude].map((patterns): Test => {
    const tests = [patterns ?? []].flat().map(pattern => compilePattern(pattern, project))
    return path => tests.some(test => test(path))
  })
  const isOutside: Test = path => !contains(project.settings.root, path) && !path.includes('/node_modules/')
  return path =>
    hasScriptExtension(path) && !isDeclaration(path) && (isOutside(path) || included(path)) && !excluded(path)
}

function compilePattern(pattern: FilePattern, { settings, disk, packages }: Project): Test {
  if (typeof pattern !== 'string') return path => path.search(pattern) >= 0
  const from = settings.baseOf('transpile')
  const { base, glob } = picomatch().scan(pattern)
  // `**/x` means anywhere, and what the stage takes lies mostly outside the root.
  if (pattern.startsWith('**/')) {
    const matches = picomatch()([pattern, `${pattern}/**`], { dot: true })
    return path => matches(path.replace(/^\/+/, ''))
  }
  const real = (written: string): string => disk.real(withoutSlash(resolveFrom(from, written)))
  const installed = pattern[0] === '.' || glob ? undefined : packages.find(pattern, settings.root)
  const folders = [real(pattern), ...(installed ? [disk.real(installed)] : [])]
  const start = real(base || '.')
  const matches = glob ? picomatch()([glob, `${glob}/**`], { dot: true }) : undefined
  return path =>
    folders.some(folder => contains(folder, path)) ||
    (matches !== undefined && contains(start, path) && matches(relative(start, path).slice(2)))
}
