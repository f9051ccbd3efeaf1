// Finds the loaders that the user's `module.rules` give a file, by the logic of webpack's lib/rules/RuleSetCompiler.js
// (5.76 to 5.114).
import type { Compiler, RuleSetRule } from 'webpack'
import type { Manifest } from '../../common/manifest.ts'
import { unlessBroken } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { dirname, relative, toPath } from '../../common/paths.ts'
import { Engine } from '../../core/index.ts'
import { matchesGlobs } from './globs.ts'

export type LoaderOptions = Record<string, unknown>

export interface LoaderUse {
  /** The loader's name or path, without its query. */
  loader: string
  options: LoaderOptions | string | undefined
  /** The rule that lists the loader, and then the rules around that one. */
  rules: RuleSetRule[]
}

/** A file as one of the app's scripts imports it. */
export interface Resource {
  path: string
  query: string
  issuer: string
  engine: Engine
}

const ORDER_OF_RUNNING = ['pre', undefined, 'post']

function holds(condition: unknown, text: string): boolean {
  if (Array.isArray(condition)) return condition.some(part => holds(part, text))
  if (typeof condition === 'string') return condition ? text.startsWith(condition) : !text
  if (typeof condition === 'function') return Boolean(condition(text))
  if (!isObject(condition)) return false
  if (typeof condition.test === 'function') return text.search(condition as unknown as RegExp) >= 0
  const { and = [], or, not, glob } = condition as { and?: unknown[]; or?: unknown; not?: unknown; glob?: string }
  if (glob && !matchesGlobs(glob, text)) return false
  return and.every(part => holds(part, text)) && (!or || holds(or, text)) && !holds(not, text)
}

/** The conditions on the file's package.json, each with the text that it tests. */
function packageConditions(
  rule: RuleSetRule,
  { path, issuer, engine }: Resource,
): [condition: unknown, text: string][] {
  const { descriptionData, descriptionRelativePath } = rule
  if (!descriptionData && !descriptionRelativePath) return []
  const file = toPath(path)
  // A file with no package.json above it keeps its importer's.
  const nearestTo = (native: string): Manifest | undefined => engine.packages.nearest(dirname(toPath(native)))
  const manifest = unlessBroken(() => nearestTo(path) ?? nearestTo(issuer || path))
  const valueOf = (key: string): unknown =>
    key.split('.').reduce<unknown>((value, name) => (isObject(value) ? value[name] : undefined), manifest?.data)
  return [
    [descriptionRelativePath, manifest ? relative(manifest.folder, file) : ''],
    ...Object.entries(descriptionData ?? {}).map(([key, condition]): [unknown, string] => [
      condition,
      String(valueOf(key) ?? ''),
    ]),
  ]
}

function applies(rule: RuleSetRule, resource: Resource): boolean {
  const { path, query, issuer } = resource
  if (rule.with || rule.assert || holds(rule.exclude, path)) return false
  const conditions: [condition: unknown, text: string][] = [
    [rule.test, path],
    [rule.glob && { glob: rule.glob }, path],
    [rule.include, path],
    [rule.resource, path],
    [rule.realResource, path],
    [rule.resourceQuery, query],
    [rule.issuer, issuer],
    [rule.dependency, 'esm'],
    [rule.phase, 'evaluation'],
    ...packageConditions(rule, resource),
    ...[rule.resourceFragment, rule.mimetype, rule.scheme, rule.issuerLayer, rule.compiler].map(
      (condition): [unknown, string] => [condition, ''],
    ),
  ]
  return conditions.every(([condition, text]) => condition === undefined || holds(condition, text))
}

function usesIn(use: unknown, resource: Resource, rules: RuleSetRule[]): LoaderUse[] {
  if (Array.isArray(use)) return use.flatMap(item => usesIn(item, resource, rules))
  if (typeof use === 'function') {
    const { path, query, issuer } = resource
    return usesIn(use({ resource: path, realResource: path, resourceQuery: query, issuer }), resource, rules)
  }
  const { loader: request, options } = (isObject(use) ? use : { loader: use }) as Partial<LoaderUse>
  if (typeof request !== 'string') return []
  const start = request.includes('?') ? request.indexOf('?') : request.length
  return [{ loader: request.slice(0, start), options: options ?? (request.slice(start + 1) || undefined), rules }]
}

/**
 * The rules that match a file, in the order of the config. Each comes with the rules around it, the innermost first.
 */
export function matchingRules(
  rules: readonly unknown[],
  resource: Resource,
  outer: RuleSetRule[] = [],
): RuleSetRule[][] {
  const isMatch = (rule: unknown): rule is RuleSetRule => isObject(rule) && applies(rule, resource)
  return rules.filter(isMatch).flatMap(rule => {
    const nesting = [rule, ...outer]
    return [nesting, ...matchingRules([...(rule.rules ?? []), rule.oneOf?.find(isMatch)], resource, nesting)]
  })
}

/** A file's loaders, in the order in which they run. */
export function loadersFor(rules: readonly unknown[], resource: Resource): LoaderUse[] {
  // Rspack 1 copies a rule's `loader` into its `use`.
  const listed = matchingRules(rules, resource).flatMap(nesting =>
    usesIn(nesting[0].use ?? nesting[0], resource, nesting),
  )
  const lastFirst = listed.toReversed()
  return ORDER_OF_RUNNING.flatMap(enforce => lastFirst.filter(use => use.rules[0].enforce === enforce))
}

/** Path conditions that hold only where these rules match. Returns undefined if more than the path decides. */
export function conditionOf(rules: RuleSetRule[]): unknown[] | undefined {
  if (
    rules.some(
      rule =>
        typeof rule.use === 'function' || rule.realResource || rule.descriptionData || rule.descriptionRelativePath,
    )
  )
    return undefined
  return rules.flatMap(({ test, glob, include, resource, exclude }) =>
    [test, glob && { glob }, include, resource, exclude && { not: exclude }].filter(Boolean),
  )
}

/** Parses a loader's options as its `getOptions` does. */
export function parseOptions(options: unknown): LoaderOptions {
  if (typeof options !== 'string') return (options ?? {}) as LoaderOptions
  if (options.startsWith('{')) return JSON.parse(options) as LoaderOptions
  return { ...process.getBuiltinModule('node:querystring').parse(options) }
}

/** The setting for a rule whose loader talks to our plugin, and so cannot run in one of webpack's worker threads. */
export const inMainThread = ({ options }: Compiler): RuleSetRule =>
  options.experiments.threads ? { threads: false } : {}
