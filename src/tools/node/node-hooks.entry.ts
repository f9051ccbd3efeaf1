// Runs in the thread that `module.register` starts.
import type { ResolveHook } from './import-hook.ts'
import { createImportHook } from './import-hook.ts'
import { NodeMatcher } from './matcher.ts'

let hook: ResolveHook

export function initialize(root: string): void {
  hook = createImportHook(new NodeMatcher(root))
}

export const resolve: ResolveHook = async (specifier, context, next) => hook(specifier, context, next)
