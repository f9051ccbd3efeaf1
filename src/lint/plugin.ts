import type { LintRule } from './rule.ts'
import { NAME } from '../common/errors.ts'
import { lazy } from '../common/lazy.ts'
import { importStyle } from './import-style.ts'
import { noUnresolved } from './no-unresolved.ts'

interface Plugin {
  meta: { name: string; namespace: string; version: string }
  rules: Record<'import-style' | 'no-unresolved', LintRule>
  configs: { recommended: { name: string; plugins: Record<string, object>; rules: Record<string, 'error'> } }
}

const NAMESPACE = 'aliases'

/**
 * A plugin for ESLint and oxlint.
 *
 * @example
 * export default [aliases.configs.recommended, { rules: { 'aliases/import-style': 'error' } }]
 */
export const plugin: Plugin = {
  meta: { name: NAMESPACE, namespace: NAMESPACE, version: lazy<{ version: string }>(`${NAME}/package.json`)().version },
  rules: { 'import-style': importStyle, 'no-unresolved': noUnresolved },
  configs: {
    recommended: { name: `${NAMESPACE}/recommended`, plugins: {}, rules: { [`${NAMESPACE}/no-unresolved`]: 'error' } },
  },
}
plugin.configs.recommended.plugins[NAMESPACE] = plugin
