import type { ResolveHook } from './import-hook.ts'
import type { Setup } from './setup.ts'
import { createImportHook } from './import-hook.ts'
import { NodeMatcher } from './matcher.ts'
import { afterMockLoader } from './patches/module-mocks.ts'
import { isSwcConfigReader, takeAliasesFromSwc } from './patches/swc-node.ts'
import { hookRequire } from './require-hook.ts'
import { readSetup } from './setup.ts'

const nodeModule = process.getBuiltinModule('node:module')

let registered = false

export const isRegistered = (): boolean => registered

/** Installs the hooks. `loader` is the file that required us, if Node says which. */
export function register(loader?: string): void {
  // Jest runs this file in a sandbox, where its own resolver answers.
  if (registered || 'jest' in import.meta) return
  const setup = readSetup(loader)
  const matcher = new NodeMatcher(setup)
  registered = true

  const checkSwc = (): void => takeAliasesFromSwc(matcher, setup.options.tsconfig !== undefined)
  hookRequire({
    matcherFor: () => matcher,
    completesRelative: true,
    afterLoad(specifier) {
      if (isSwcConfigReader(specifier)) checkSwc()
    },
  })
  checkSwc()
  // This comes second, since it may load node:test, which keeps the CommonJS functions that it finds.
  hookImport(matcher, setup)
}

function hookImport(matcher: NodeMatcher, setup: Setup): void {
  const { registerHooks } = nodeModule as { registerHooks?: (hooks: { resolve: ResolveHook }) => void }
  if (registerHooks) return registerHooks({ resolve: createImportHook(matcher) })
  if (isHooksThread()) return
  const registerInThread = (): void =>
    nodeModule.register('#internal/node-hooks', { parentURL: import.meta.url, data: setup })
  registerInThread()
  afterMockLoader(registerInThread)
}

/** Whether this is Node's hooks thread. Node runs `--require` there too, and registering would add the hook twice. */
function isHooksThread(): boolean {
  const threads = process.getBuiltinModule('node:worker_threads')
  const { isInternalThread } = threads as { isInternalThread?: boolean }
  return isInternalThread ?? (!threads.isMainThread && !threads.parentPort)
}
