// The rules as a list, for tools that take a static table and for the command line.
import type { Manifest } from '../../common/manifest.ts'
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../engine.ts'
import type { Rule, Target } from '../types.ts'
import { dependenciesIn } from '../../common/manifest.ts'
import { ANY, bySpecificity } from '../../common/patterns.ts'
import { isExactKey } from './alias.ts'
import { subpathMapOf, subpathRule } from './subpaths.ts'

export interface Mapping {
  rule: Rule
  /** A specifier, or a pattern with one `*`. */
  pattern: string
  /** The pattern's targets. The `*` is in each target's path or request. */
  targets: Target[]
}

/** The package.json of an importer's own package. An installed importer has none. */
export function manifestOf(engine: Engine, importer: Path): Manifest | undefined {
  const folder = engine.importer(importer).scope.packageFolder
  return folder === undefined ? undefined : engine.packages.manifest(folder)
}

/** Every rule with a key that applies to an importer, in the order of precedence. */
export function rulesFor(engine: Engine, importerPath: Path): Rule[] {
  const { scope } = engine.importer(importerPath)
  const { alias, importMap } = engine.optionRules
  if (scope.installed) return alias
  const config = scope.owner?.config
  const manifest = manifestOf(engine, importerPath)
  const app = scope.outsideFolder ? engine.configs.ofApp() : undefined
  return [
    ...alias,
    ...importMap.toReversed(),
    ...(config?.paths.map(entry => entry.rule) ?? []),
    ...(config?.baseUrl ? [config.ruleOf('baseUrl')] : []),
    ...(manifest
      ? Object.keys(subpathMapOf(manifest, 'imports').entries).map(key => subpathRule(manifest, 'imports', key))
      : []),
    ...(app && app !== config ? app.paths.map(entry => entry.rule).filter(rule => rule.key !== '*') : []),
  ]
}

/** The specifiers that a rule's key matches. None for a regular expression. */
export function patternsOf({ source, key, isExpression }: Rule): string[] {
  if (isExpression) return []
  if (source === 'importMap') return [key.endsWith('/') ? `${key}*` : key]
  if (source !== 'alias' || key.includes('*')) return [key]
  if (isExactKey(key)) return [key.slice(0, -1)]
  return key.endsWith('/') ? [`${key}*`] : [key, `${key}/*`]
}

/**
 * An importer's aliases as one table, the most specific pattern first. A pattern has the targets of every rule that the
 * matcher would try for it, in order. Regular expressions, `rootDirs` and `moduleSuffixes` have no row.
 */
export function mappingsFor(engine: Engine, importerPath: Path, conditions?: readonly string[]): Mapping[] {
  const mappings = new Map<string, Mapping>()
  for (const pattern of [
    ...rulesFor(engine, importerPath).flatMap(patternsOf),
    ...ownNamePatterns(engine, importerPath),
  ]) {
    const matches = engine
      .matches(pattern.replace('*', ANY), importerPath, conditions)
      .filter(match => match.rule.source !== 'appPackage')
    if (!matches.length) continue
    const blocked = matches.findIndex(match => match.blocks)
    const targets = matches
      .slice(0, blocked < 0 ? undefined : blocked)
      .flatMap(match => match.targets)
      .map(withStar)
    mappings.set(pattern, { rule: matches[0].rule, pattern, targets })
  }

  return [...mappings.values()].sort(bySpecificity)
}

function ownNamePatterns(engine: Engine, importerPath: Path): string[] {
  const manifest = manifestOf(engine, importerPath)
  const name = manifest?.data.name
  if (!manifest || typeof name !== 'string') return []
  const exported = Object.keys(subpathMapOf(manifest, 'exports').entries).map(key => name + key.slice(1))
  if (!engine.options.selfName) return exported
  const linked = dependenciesIn(manifest, ['dependencies', 'devDependencies'])
  return [...exported, name, ...[name, ...linked].map(linkedName => `${linkedName}/*`)]
}

function withStar(target: Target): Target {
  const restore = <Text extends string>(text: Text): Text =>
    text.replaceAll(ANY, '*').replaceAll(encodeURIComponent(ANY), '*') as Text
  if (target.kind === 'url') return { ...target, url: restore(target.url) }
  return target.kind === 'path'
    ? { ...target, path: restore(target.path) }
    : { ...target, request: restore(target.request) }
}
