import type { ResolveHook } from './import-hook.ts'
import { createImportHook } from './import-hook.ts'
import { NodeMatcher } from './matcher.ts'
import { hookRequire } from './require-hook.ts'

const nodeModule = process.getBuiltinModule('node:module')

/** Node runs `--require` in its hooks thread too, where registering would add the hook a second time. */
function isHooksThread(): boolean {
  const threads = process.getBuiltinModule('node:worker_threads')
  return (threads as { isInternalThread?: boolean }).isInternalThread ?? (!threads.isMainThread && !threads.parentPort)
}

export function register(): void {
  const matcher = new NodeMatcher(process.cwd())
  const { registerHooks } = nodeModule as { registerHooks?: (hooks: { resolve: ResolveHook }) => void }
  if (registerHooks) registerHooks({ resolve: createImportHook(matcher) })
  else if (!isHooksThread())
    nodeModule.register('#internal/node-hooks', { parentURL: import.meta.url, data: matcher.root })
  hookRequire(matcher)
}
