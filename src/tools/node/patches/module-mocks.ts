// Without `module.registerHooks`, node:test registers a loader at the first `mock.module()`. That loader comes before
// ours, and takes a specifier that Node cannot resolve for a relative URL (Node 20.20, lib/internal/test_runner/mock/loader.js).
import { report } from '../../../common/report.ts'
import { flags } from '../flags.ts'

interface MockTracker {
  module?: (specifier: string) => { restore: () => void }
}

/** Calls `register` once that loader is in place, and before it is asked anything. */
export function afterMockLoader(register: () => void): void {
  if (!flags.includes('--experimental-test-module-mocks')) return
  const { mock } = process.getBuiltinModule('node:test')
  const prototype = Object.getPrototypeOf(mock) as MockTracker
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'module')
  if (!descriptor?.configurable) return report(`Aliases cannot apply to mock.module() in Node ${process.version}.`)

  // A getter and not a wrapper, since Node finds the caller of `mock.module` by counting stack frames.
  Object.defineProperty(prototype, 'module', {
    configurable: true,
    get() {
      Object.defineProperty(prototype, 'module', descriptor)
      // Any mock brings the loader in.
      prototype.module!.call(mock, import.meta.url).restore()
      register()
      return prototype.module
    },
  })
}
