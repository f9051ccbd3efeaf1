export type { ImportResolution, ImportResolver } from './tools/eslint/resolver.ts'
export { createImportResolver, resolve } from './tools/eslint/resolver.ts'

export const interfaceVersion = 2
