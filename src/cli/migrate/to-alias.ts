import type { Manifest } from '../../common/manifest.ts'
import type { Mapping, Rule, Scope } from '../../core/index.ts'
import type { Reach } from '../../project/reach.ts'
import type { Decision } from './each-import.ts'
import type { Start } from './plain-node.ts'
import type { Site } from './proof.ts'
import type { Surroundings } from './surroundings.ts'
import { memo } from '../../common/memo.ts'
import { join, withoutSlash } from '../../common/paths.ts'
import { ANY } from '../../common/patterns.ts'
import { hasScriptExtension, isTypeScript } from '../../common/scripts.ts'
import { packageNameOf, PATH_START } from '../../common/specifier.ts'
import { isCatchAll, manifestOf, mappingsFor } from '../../core/index.ts'
import { compiledName, shortNames } from '../../emit/specifiers/file-names.ts'
import { conditionsOf } from '../../host/import-request.ts'
import { subpathTargets } from '../../project/conditions.ts'
import { isPartial } from '../../project/partial-names.ts'
import { isComplete } from '../../project/reach.ts'
import { nameUnder, withAny, withoutIdleCatchAll } from '../../project/targets.ts'
import { firstProven } from './each-import.ts'
import { dependsOnGenerated, dependsOnHost, reachOf } from './proof.ts'

/** Decides on the alias for a relative import. */
export function toAlias(site: Site, surroundings: Surroundings): Decision {
  const { source, specifier } = site
  if (isPartial(specifier)) return undefined
  const mappings = usableIn(source)
  if (!mappings.length) return undefined
  const reached = reachOf(site)
  if (!reached.code && !reached.declaration) return specifier.isOptional ? undefined : { cause: 'unresolved' }
  const candidates = mappings
    .flatMap(mapping => candidatesUnder(mapping, reached))
    .sort((a, b) => Number(a.addsIndex) - Number(b.addsIndex) || a.rest - b.rest || a.name.length - b.name.length)
    .map(({ name }) => name + reached.query)
  if (!candidates.length) return undefined
  if (dependsOnHost(source.engine, reached)) return { cause: 'ambiguous' }
  const config = reached.trace.importer.scope.owner?.config
  if (isTypeScript(specifier.text) && config?.option('rewriteRelativeImportExtensions'))
    return { cause: 'ts-extension' }

  const start = surroundings.startOf(source.path)
  const loadable = start ? candidates.filter(name => nodeReaches(site, name, reached, start)) : candidates
  if (!loadable.length) return { cause: 'plain-node', see: start!.place }
  const stable = loadable.filter(name => !dependsOnGenerated(site, name, surroundings.gitignore))
  return stable.length ? firstProven(site, stable) : { cause: 'generated' }
}

/**
 * Whether plain Node resolves the name to the right file. It knows only `imports`, and takes the first target as
 * written.
 */
function nodeReaches({ source, specifier }: Site, name: string, { code }: Reach, { builder }: Start): boolean {
  const { engine, path } = source
  if (!code || name[0] !== '#' || name.startsWith('#/')) return false
  const entry = subpathTargets(engine, name, path, ['node', ...conditionsOf(specifier)])
  const loaded = builder ? engine.outputs.emitted(compiledName(code, builder), builder, builder.outDir!) : code
  return entry?.targets[0] !== undefined && join(entry.folder, entry.targets[0]) === loaded
}

const tables = new WeakMap<Scope, Mapping[]>()

function usableIn({ engine, path }: Site['source']): Mapping[] {
  const { scope } = engine.importer(path)
  const all = memo(tables, scope, () => {
    const manifest = manifestOf(engine, path)
    const mappings = mappingsFor(engine, path)
      .map(mapping => withoutIdleCatchAll(engine, path, mapping))
      .filter(({ rule, pattern }) => !isPublicName(rule, pattern, manifest) && !PATH_START.test(pattern))
    const keyed = mappings.filter(({ rule }) => !isCatchAll(rule))
    return keyed.length ? keyed : mappings
  })
  // An editor gives no `paths` to a script that no config includes.
  const isUncovered = scope.owner?.reason === 'nearest' && hasScriptExtension(path)
  return isUncovered ? all.filter(({ rule }) => rule.source !== 'paths' && rule.source !== 'baseUrl') : all
}

/**
 * Whether a pattern is the name under which a library is published. That is its public API, not an alias: its build
 * keeps that name external, and its `exports` may hide the file. With `selfName`, the user has asked for it.
 */
function isPublicName({ source }: Rule, pattern: string, manifest: Manifest | undefined): boolean {
  if (source === 'exports') return true
  if (source === 'selfName' || !manifest || packageNameOf(pattern) !== manifest.data.name) return false
  return ['exports', 'main', 'module', 'types', 'version'].some(field => manifest.data[field] !== undefined)
}

interface Candidate {
  name: string
  /** How much of the path is left to write after the alias. Less is better. */
  rest: number
  /** Whether the name adds an index that the user had left out. */
  addsIndex: boolean
}

function candidatesUnder({ rule, pattern, targets }: Mapping, reached: Reach): Candidate[] {
  const file = (reached.code ?? reached.declaration)!
  const compiled = compiledName(file, reached.trace.importer.scope.owner?.config)
  const written = withoutSlash(reached.aim ?? compiled)
  const takesWholeNames = rule.source === 'imports' || rule.source === 'importMap'
  const formsFor = (target: string): string[] => {
    // The target includes the extension, so any form that matches it works.
    if (!target.endsWith(ANY)) return [written, compiled, file, ...shortNames(file)]
    if (takesWholeNames && !isComplete(reached)) return [compiled]
    return [written, ...shortNames(file).filter(name => name.length > written.length)]
  }
  return targets
    .filter(target => target.kind === 'path')
    .flatMap(({ path }) => {
      const target = withAny(withoutSlash(path), pattern)
      const rest = target.includes(ANY) ? file.length - target.indexOf(ANY) : 0
      return formsFor(target).flatMap(form => {
        const name = nameUnder(pattern, target, form)
        const addsIndex = target.endsWith(ANY) && form.startsWith(`${written}/`)
        return name === undefined ? [] : { name, rest, addsIndex }
      })
    })
}
