import type { BuildOptions } from 'esbuild'
import type { Session } from '../session.ts'
import { crawlImports } from '../native/crawl.ts'

const DEFAULT_EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json']

/** Options that bring in sources, or change how esbuild resolves. */
const DOUBTFUL = ['stdin', 'inject', 'alias', 'tsconfig', 'tsconfigRaw', 'packages', 'nodePaths', 'jsxImportSource', 'resolveExtensions'] as const

/** Hooks cannot be added to a context later, and esbuild tells a plugin in no other way whether it serves one. */
function isOneOffBuild(): boolean {
  const { stackTraceLimit } = Error
  Error.stackTraceLimit = 30
  const { stack = '' } = new Error()
  Error.stackTraceLimit = stackTraceLimit
  return /\bat (?:Object\.)?(build|context) \(.*esbuild/.exec(stack)?.[1] === 'build'
}

/** Whether this build gives our answers with no hook at all. */
export function needsNoHooks(options: BuildOptions, session: Session): boolean {
  const { entryPoints = [], plugins = [], loader = {}, absWorkingDir = '.' } = options
  if (!isOneOffBuild() || plugins.length > 1 || DOUBTFUL.some(name => options[name] !== undefined)) return false
  if (Object.entries(loader).some(([extension, name]) => /^[jt]sx?$|css/.test(name) && !/^\.(?:[cm]?[jt]sx?|css|module\.css)$/.test(extension))) return false
  const { resolve } = process.getBuiltinModule('node:path')
  const entries = Object.values(entryPoints).map(entry => resolve(absWorkingDir, typeof entry === 'string' ? entry : entry.in))
  return crawlImports(session, { entries, extensions: DEFAULT_EXTENSIONS, readsTsconfig: true }) !== undefined
}
