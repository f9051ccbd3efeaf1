export type { ImportResolution, ImportResolver } from './tools/eslint/resolver.ts'
export { createImportResolver, resolve } from './tools/eslint/resolver.ts'

/**
 * Tells eslint-plugin-import that this module is a resolver.
 *
 * @example
 * export default [{ settings: { 'import/resolver': 'unplugin-aliases/eslint' } }]
 */
export const interfaceVersion = 2
