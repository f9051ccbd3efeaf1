import type { Plugin, UserConfig, ViteDevServer } from 'vite'
import type { Options } from '../../core/index.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { internalFile } from '../../common/lazy.ts'
import { toNative } from '../../common/paths.ts'
import { sendOptions } from '../../host/worker-options.ts'
import { importerFor, isEntryFile } from '../shared/importers.ts'
import { Session } from '../shared/session.ts'
import { tsconfigOf } from './tsconfig.ts'

interface TestConfig {
  root?: string
  setupFiles?: string | string[]
  globalSetup?: string | string[]
}

interface Workers {
  execArgv?: string[]
}

/** The part of the argument of `configureVitest` that we use. */
interface VitestContext {
  project: { config: Workers & { root: string; env?: Record<string, string | undefined> }; vite: ViteDevServer }
  vitest: { config: { poolOptions?: Record<string, Workers | undefined> } }
}

const NODE_POOLS = ['forks', 'threads', 'vmForks', 'vmThreads']

/** Resolves aliases in `setupFiles` and `globalSetup`. Vitest turns those into paths without asking any plugin. */
export function resolveSetupFiles(config: UserConfig, options: Options): void {
  const { test } = config as { test?: TestConfig }
  if (!test?.setupFiles && !test?.globalSetup) return
  const root = test.root ?? config.root
  const session = new Session(options, { root, tsconfig: tsconfigOf({ root, tsconfig: config.tsconfig }) })
  const toFile = (specifier: string): string => {
    const { engine } = session
    // A broken config is reported by the first import. Vitest may not even be running.
    const answer = unlessBroken(() =>
      isEntryFile(engine, specifier, root) ? undefined : engine.resolve(specifier, importerFor(engine, undefined)),
    )
    return answer?.kind === 'file' ? toNative(answer.path) : specifier
  }
  for (const name of ['setupFiles', 'globalSetup'] as const) test[name] &&= [test[name]].flat().map(toFile)
}

/**
 * Adds our `require` hook to Vitest's workers, where `require` is Node's own. It uses a flag, since a setup file would
 * run in browsers too.
 */
export function vitestRequirePlugin(options: Options): Plugin {
  function configureVitest({ project: { config, vite }, vitest }: VitestContext): void {
    const { pathToFileURL } = process.getBuiltinModule('node:url')
    const flag = `--import=${pathToFileURL(internalFile('vitest-require'))}`
    config.env = { ...config.env, ...sendOptions({ root: config.root, options, tsconfig: tsconfigOf(vite.config) }) }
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
