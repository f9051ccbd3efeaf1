import type { RuleSetRule } from 'webpack'
import { isObject } from '../../core/disk/json.ts'

export type BabelLoaderOptions = Record<string, unknown>

export const isBabelLoader = (loader: unknown): boolean =>
  typeof loader === 'string' && /(?:^|[/\\])babel-loader(?:$|[/\\?])/.test(loader)

function holds(condition: unknown, path: string): boolean {
  if (Array.isArray(condition)) return condition.some(part => holds(part, path))
  if (typeof condition === 'string') return path.startsWith(condition)
  if (typeof condition === 'function') return Boolean(condition(path))
  if (condition instanceof RegExp) return path.search(condition) >= 0
  if (!isObject(condition)) return false
  const { and = [], or, not } = condition as { and?: unknown[]; or?: unknown; not?: unknown }
  return and.every(part => holds(part, path)) && (!or || holds(or, path)) && !(not && holds(not, path))
}

function applies(rule: RuleSetRule, path: string): boolean {
  const isUnconditional =
    !rule.issuer &&
    !rule.mimetype &&
    !rule.scheme &&
    !rule.dependency &&
    (!rule.resourceQuery || holds(rule.resourceQuery, ''))
  return (
    isUnconditional &&
    [rule.test, rule.include, rule.resource].every(condition => !condition || holds(condition, path)) &&
    !holds(rule.exclude, path)
  )
}

/** The options with which the user's rules would run babel-loader on `path`, if they would. */
export function babelOptionsFor(rules: readonly unknown[], path: string): BabelLoaderOptions | undefined {
  for (const rule of rules as RuleSetRule[]) {
    if (!isObject(rule as unknown) || !applies(rule, path)) continue
    for (const use of [rule, rule.use].flat() as unknown[]) {
      if (isBabelLoader(isObject(use) ? use.loader : use))
        return isObject(use) && isObject(use.options) ? use.options : {}
    }
    const chosen = rule.oneOf?.find(inner => inner && applies(inner, path))
    const nested = babelOptionsFor([...(rule.rules ?? []), chosen], path)
    if (nested) return nested
  }
}
