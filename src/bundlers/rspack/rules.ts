// Rspack does not tell a plugin which rules' `resolve` settings hold for an importer, so they are matched here.
import type { ResolveOptions, RuleSetRule } from '@rspack/core'
import { isObject } from '../../core/disk/json.ts'
import { splitAt } from '../../core/specifier.ts'

function holds(condition: unknown, text: string): boolean {
  if (Array.isArray(condition)) return condition.some(part => holds(part, text))
  if (typeof condition === 'string') return text.startsWith(condition)
  if (typeof condition === 'function') return Boolean(condition(text))
  if (condition instanceof RegExp) return text.search(condition) >= 0
  if (!isObject(condition)) return false
  const { and = [], or, not } = condition as { and?: unknown[]; or?: unknown; not?: unknown }
  return and.every(part => holds(part, text)) && (!or || holds(or, text)) && !(not && holds(not, text))
}

function applies(rule: RuleSetRule, path: string, query: string): boolean {
  // How the importer was itself imported is not known here.
  if (rule.issuer || rule.issuerLayer || rule.mimetype || rule.scheme || rule.with) return false
  if (rule.dependency && !holds(rule.dependency, 'esm')) return false
  if (rule.resourceQuery && !holds(rule.resourceQuery, query)) return false
  return (
    [rule.test, rule.include, rule.resource].every(condition => !condition || holds(condition, path)) &&
    !holds(rule.exclude, path)
  )
}

const isRule = (rule: unknown): rule is RuleSetRule => isObject(rule)

export function setsResolve(rules: readonly unknown[] = []): boolean {
  return rules.filter(isRule).some(rule => rule.resolve || setsResolve(rule.rules) || setsResolve(rule.oneOf))
}

/** In the order in which they override each other. `resource` may have a query. */
export function resolveSettingsFor(rules: readonly unknown[], resource: string): ResolveOptions[] {
  const [path, query] = splitAt(resource, '?')
  const isMatch = (rule: unknown): rule is RuleSetRule => isRule(rule) && applies(rule, path, query)
  return rules.filter(isMatch).flatMap(rule => {
    const nested = resolveSettingsFor([...(rule.rules ?? []), rule.oneOf?.find(isMatch)], resource)
    return rule.resolve ? [rule.resolve, ...nested] : nested
  })
}
