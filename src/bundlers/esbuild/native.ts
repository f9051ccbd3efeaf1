import type { BuildOptions } from 'esbuild'
import type { Answer } from '../../core/types.ts'
import type { Question } from '../ledger.ts'
import type { NativeResolver } from '../native/doubts.ts'
import type { Session } from '../session.ts'
import { memo } from '../../core/memo.ts'
import { dirname } from '../../core/paths.ts'
import { crawlImports } from '../native/crawl.ts'
import { hasBrowserField, hasNoRivals, isObviousOwner, isPlainConfig, isPlainHit } from '../native/doubts.ts'

const ESBUILD: NativeResolver = { extensions: ['.tsx', '.ts', '.jsx', '.js', '.css', '.json'], readsTsconfig: true }

const CHANGE_RESOLUTION = [
  'alias',
  'tsconfig',
  'tsconfigRaw',
  'packages',
  'nodePaths',
  'resolveExtensions',
  'preserveSymlinks',
] as const
const ADD_SOURCES = ['stdin', 'inject', 'jsxImportSource'] as const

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
  if (
    !isOneOffBuild() ||
    plugins.length > 1 ||
    [...CHANGE_RESOLUTION, ...ADD_SOURCES].some(name => options[name] !== undefined)
  )
    return false
  if (
    Object.entries(loader).some(
      ([extension, name]) => /^[jt]sx?$|css/.test(name) && !/^\.(?:[cm]?[jt]sx?|css|module\.css)$/.test(extension),
    )
  )
    return false
  const { resolve } = process.getBuiltinModule('node:path')
  const entries = Object.values(entryPoints).map(entry =>
    resolve(absWorkingDir, typeof entry === 'string' ? entry : entry.in),
  )
  return crawlImports(session, { ...ESBUILD, entries }) !== undefined
}

/** For one build with hooks: a test for answers that esbuild surely gives too, so that it need not be asked. */
export function createSureTest(
  options: BuildOptions,
  { engine }: Session,
): (question: Question, answer: Answer) => boolean {
  if (CHANGE_RESOLUTION.some(name => options[name] !== undefined)) return () => false
  const importers = new Map<string, boolean>()
  const folders = new Map<string, boolean>()
  const answers = new WeakMap<Answer, boolean>()
  return ({ specifier, importer }, answer) =>
    memo(importers, importer, () => {
      const {
        path,
        scope: { owner },
      } = engine.importer(importer)
      return (
        owner !== undefined &&
        engine.disk.native(path) === importer &&
        isObviousOwner(engine, path, false) &&
        isPlainConfig(engine, owner.config)
      )
    }) &&
    memo(answers, answer, () => {
      if (!isPlainHit(engine, specifier, answer, ESBUILD)) return false
      const folder = dirname(engine.disk.inner(answer.path))
      return memo(folders, folder, () => hasNoRivals(engine, folder) && !hasBrowserField(engine, folder))
    })
}
