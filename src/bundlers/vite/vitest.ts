import type { UserConfig } from 'vite'
import type { Options } from '../../core/options/options.ts'
import { Session } from '../shared/session.ts'

interface TestConfig {
  root?: string
  setupFiles?: string | string[]
  globalSetup?: string | string[]
}

/** Vitest turns these two lists into paths itself, without asking any plugin. */
export function resolveSetupFiles(config: UserConfig, options: Options): void {
  const { test } = config as { test?: TestConfig }
  if (!test?.setupFiles && !test?.globalSetup) return
  const root = test.root ?? config.root
  const session = new Session(options, { root })
  for (const name of ['setupFiles', 'globalSetup'] as const) {
    test[name] &&= [test[name]].flat().map(specifier => {
      const answer = session.isEntryFile(specifier, root)
        ? undefined
        : session.engine.resolve(specifier, session.importerFor(undefined))
      return answer?.kind === 'file' ? answer.path : specifier
    })
  }
}
