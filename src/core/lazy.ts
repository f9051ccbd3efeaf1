const { createRequire } = process.getBuiltinModule('node:module')

const preloads: (() => Promise<void>)[] = []

/** A dependency that is loaded at its first use, so that importing the package stays cheap. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => (loaded ??= createRequire(import.meta.url)(name) as Module)
}

/** As `lazy`, for a package that is only an ES module. Its callers run after `prepareModules`. */
export function lazyModule<Module>(name: string): () => Module {
  const required = lazy<Module>(name)
  let imported: Module | undefined
  preloads.push(async () => void (imported ??= (await import(name)) as Module))
  return () => imported ?? required()
}

/** On Node 20, `require` of an ES module bypasses Yarn's Plug'n'Play, so there they are imported ahead. */
export async function prepareModules(): Promise<void> {
  if (process.versions.pnp) await Promise.all(preloads.map(preload => preload()))
}
