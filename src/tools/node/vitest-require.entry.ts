// Node loads this into Vitest's workers, where `require` is Node's own and asks no plugin.
import { receiveOptions } from '../../host/worker-options.ts'
import { NodeMatcher } from './matcher.ts'
import { isRegistered } from './register.ts'
import { hookRequire } from './require-hook.ts'

// A process that a test forks must not inherit the hook.
process.execArgv = process.execArgv.filter(flag => flag !== `--import=${import.meta.url}`)

let current: NodeMatcher | undefined
let currentSetup: unknown

/**
 * The matcher for the current project. Vitest sets a project's environment after the worker starts, and may reuse a
 * worker.
 */
function currentMatcher(): NodeMatcher | undefined {
  const setup = receiveOptions()
  if (setup && setup !== currentSetup) {
    currentSetup = setup
    // The plugin has shown the warnings already.
    current = new NodeMatcher(setup, () => {})
  }
  return current
}

hookRequire({
  matcherFor(importer) {
    const matcher = isRegistered() ? undefined : currentMatcher()
    // Vitest leaves installed packages to Node, for `import` as well.
    return importer && !matcher?.isInstalled(importer) ? matcher : undefined
  },
  completesRelative: false,
})
