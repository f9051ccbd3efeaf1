import type { Plugin, UserConfig } from 'vite'
import type { Options } from '../../core/options/options.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { sendOptions } from '../../core/options/handover.ts'
import { Session } from '../shared/session.ts'

interface TestConfig {
  root?: string
  setupFiles?: string | string[]
  globalSetup?: string | string[]
}

interface Workers {
  execArgv?: string[]
}

/** The part of what `configureVitest` gets that is used here. */
interface VitestContext {
  project: { config: Workers & { root: string; env?: Record<string, string | undefined> } }
  vitest: { config: { poolOptions?: Record<string, Workers | undefined> } }
}

const NODE_POOLS = ['forks', 'threads', 'vmForks', 'vmThreads']

/** Vitest turns these two lists into paths itself, without asking any plugin. */
export function resolveSetupFiles(config: UserConfig, options: Options): void {
  const { test } = config as { test?: TestConfig }
  if (!test?.setupFiles && !test?.globalSetup) return
  const root = test.root ?? config.root
  const session = new Session(options, { root })
  const toFile = (specifier: string): string => {
    if (session.isEntryFile(specifier, root)) return specifier
    const answer = session.engine.resolve(specifier, session.importerFor(undefined))
    return answer?.kind === 'file' ? answer.path : specifier
  }
  for (const name of ['setupFiles', 'globalSetup'] as const) test[name] &&= [test[name]].flat().map(toFile)
}

/** A test's `require` is Node's own, so the workers get the hook. By a flag: a setup file would run in browsers too. */
export function vitestRequirePlugin(options: Options): Plugin {
  function configureVitest({ project: { config }, vitest }: VitestContext): void {
    const { createRequire } = process.getBuiltinModule('node:module')
    const { pathToFileURL } = process.getBuiltinModule('node:url')
    const flag = `--import=${pathToFileURL(createRequire(import.meta.url).resolve('#internal/vitest-require'))}`
    config.env = { ...config.env, ...sendOptions({ root: config.root, options }) }
    // Vitest 4 has one list of flags for each project, and Vitest 3 one for each pool.
    const lists = config.execArgv ? [config] : poolsOf(vitest.config)
    for (const workers of lists) workers.execArgv = [...(workers.execArgv ?? []).filter(other => other !== flag), flag]
  }
  return { name: `${NAME}:vitest`, configureVitest } as Plugin
}

function poolsOf(config: VitestContext['vitest']['config']): Workers[] {
  const pools = (config.poolOptions ??= {})
  return NODE_POOLS.map(name => (pools[name] ??= {}))
}
