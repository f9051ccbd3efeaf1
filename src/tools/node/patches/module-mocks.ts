// Without `module.registerHooks`, node:test registers a loader at the first `mock.module()`. That loader runs before
// ours, and treats a specifier that Node cannot resolve as a relative URL (Node 20.20,
// lib/internal/test_runner/mock/loader.js).
import { report } from '../../../common/report.ts'
import { flags } from '../flags.ts'

interface MockTracker {
  module?: (specifier: string) => { restore: () => void }
}

/** Calls `register` after that loader is registered, and before its first request. */
export function afterMockLoader(register: () => void): void {
  if (!flags.includes('--experimental-test-module-mocks')) return
  const { mock } = process.getBuiltinModule('node:test')
  const prototype = Object.getPrototypeOf(mock) as MockTracker
  const descriptor = Object.getOwnPropertyDescriptor(prototype, 'module')
  if (!descriptor?.configurable) return report(`Aliases cannot apply to mock.module() in Node ${process.version}.`)

  // This is a getter, not a wrapper, since Node finds the caller of `mock.module` by counting stack frames.
  Object.defineProperty(prototype, 'module', {
    configurable: true,
    get() {
      Object.defineProperty(prototype, 'module', descriptor)
      // Any mock makes Node register the loader.
      prototype.module!.call(mock, import.meta.url).restore()
      register()
      return prototype.module
    },
  })
}
