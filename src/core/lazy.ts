const { createRequire } = process.getBuiltinModule('node:module')

/** A dependency that is loaded at its first use, so that importing the package stays cheap. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined
  return () => loaded ??= createRequire(import.meta.url)(name) as Module
}
