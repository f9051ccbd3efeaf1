import type { NativePath } from './paths.ts'
import { memo } from './memo.ts'

const { createRequire } = process.getBuiltinModule('node:module')

/**
 * Each import is written out, since webpack's file-system cache follows the imports of a config's plugins, and warns
 * about a computed one.
 */
const ES_MODULES = {
  'magic-string': () => import('magic-string'),
  'oxc-parser': () => import('oxc-parser'),
}

const imported = new Map<string, unknown>()

/** A dependency that is loaded at its first use, so that importing the package stays cheap. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => (loaded ??= createRequire(import.meta.url)(name) as Module)
}

/** Like `lazy`, for a package that is only an ES module. Use it after `prepareModules`. */
export function lazyModule<Module>(name: keyof typeof ES_MODULES): () => Module {
  const required = lazy<Module>(name)
  return () => (imported.get(name) as Module | undefined) ?? required()
}

/**
 * Imports the ES modules ahead of use under Yarn's Plug'n'Play, which `require` of an ES module bypasses on Node 20.
 */
export async function prepareModules(): Promise<void> {
  if (!process.versions.pnp) return
  for (const [name, load] of Object.entries(ES_MODULES)) {
    // A module that fails to load is reported where it is used. A build may never use it.
    imported.set(name, await load().catch(() => undefined))
  }
}

const internalFiles = new Map<string, NativePath>()

/** The path of one of our `*.entry.ts` files, for a host that loads it by path. */
export const internalFile = (name: string): NativePath =>
  memo(internalFiles, name, () => createRequire(import.meta.url).resolve(`#internal/${name}`))
