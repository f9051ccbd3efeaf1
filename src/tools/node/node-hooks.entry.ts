// Runs in the thread that `module.register` starts.
import type { ResolveHook } from './import-hook.ts'
import type { Setup } from './setup.ts'
import { createImportHook } from './import-hook.ts'
import { NodeMatcher } from './matcher.ts'

/** Marks a request's context, since our hook is in the chain twice once module mocks are in use. */
const SEEN = Symbol('seen')

let hook: ResolveHook

export function initialize(setup: Setup): void {
  hook = createImportHook(new NodeMatcher(setup))
}

export const resolve: ResolveHook = async (specifier, context, next) => {
  if (SEEN in context) return next(specifier, context)
  return hook(specifier, Object.assign(context, { [SEEN]: true }), next)
}
