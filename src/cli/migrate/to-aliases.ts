import type { Mapping } from '../../core/sources/catalog.ts'
import type { Scope } from '../../core/scopes.ts'
import type { Reach } from '../project/reach.ts'
import type { Source } from '../project/sources.ts'
import { mappingsFor } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { memo } from '../../core/memo.ts'
import { dirname, withoutSlash } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { hasScriptExtension, isTypeScript } from '../../core/scripts.ts'
import { compiledName, shortNames } from '../project/forms.ts'
import { isPartial } from '../project/prefix.ts'
import { isComplete } from '../project/reach.ts'
import { nameUnder, withAny, withoutIdleCatchAll } from '../project/targets.ts'
import { firstProven, forEachImport } from './each-import.ts'
import { dependsOnHost, reachOf } from './proof.ts'

const tables = new WeakMap<Scope, Mapping[]>()

export const toAliases = forEachImport(site => {
  const { source, specifier } = site
  if (!/^\.\.(?:\/|$)/.test(specifier.text) || isPartial(specifier)) return undefined
  const mappings = usableIn(source)
  if (!mappings.length) return undefined
  const reached = reachOf(site)
  if (!reached.code && !reached.declaration) return specifier.isOptional ? undefined : { cause: 'unresolved' }
  const candidates = mappings
    .flatMap(mapping => candidatesUnder(mapping, reached))
    .sort((a, b) => Number(a.addsIndex) - Number(b.addsIndex) || a.rest - b.rest || a.name.length - b.name.length)
  if (!candidates.length) return undefined
  if (dependsOnHost(source.engine, reached)) return { cause: 'ambiguous' }
  if (
    isTypeScript(specifier.text) &&
    reached.trace.importer.scope.owner?.config.option('rewriteRelativeImportExtensions')
  )
    return { cause: 'ts-extension' }
  return firstProven(
    site,
    candidates.map(({ name }) => name + reached.query),
  )
})

function usableIn({ engine, path }: Source): Mapping[] {
  const { scope } = engine.importer(path)
  const all = memo(tables, scope, () => {
    // The package's own name is its public face, and no alias.
    const mappings = mappingsFor(engine, path)
      .map(mapping => withoutIdleCatchAll(engine, path, mapping))
      .filter(({ rule, pattern }) => rule.source !== 'exports' && !/^\.{0,2}\//.test(pattern))
    const keyed = mappings.filter(({ rule }) => !isCatchAll(rule))
    return keyed.length ? keyed : mappings
  })
  // Node loads a tool's config before any plugin, and an editor gives no `paths` to a script that no config includes.
  const isToolConfig = /\.config\.[cm]?[jt]s$/.test(path) && dirname(path) === scope.packageFolder
  if (isToolConfig) return all.filter(({ rule }) => rule.source === 'imports')
  return scope.owner?.reason === 'nearest' && hasScriptExtension(path)
    ? all.filter(({ rule }) => rule.source !== 'paths' && rule.source !== 'baseUrl')
    : all
}

interface Candidate {
  name: string
  /** How much of the path the alias leaves to be spelled out: the less, the better. */
  rest: number
  /** It names an index that the user had left out. */
  addsIndex: boolean
}

function candidatesUnder({ rule, pattern, targets }: Mapping, reached: Reach): Candidate[] {
  const file = (reached.code ?? reached.declaration)!
  const compiled = compiledName(file, reached.trace.importer.scope.owner?.config)
  const written = withoutSlash(reached.aim ?? compiled)
  const takesWholeNames = rule.source === 'imports' || rule.source === 'importMap'
  return targets
    .filter(target => target.kind === 'path')
    .flatMap(({ path }) => {
      const target = withAny(withoutSlash(path), pattern)
      const forms = !target.endsWith(ANY)
        ? [written, compiled, file, ...shortNames(file)]
        : takesWholeNames && !isComplete(reached)
          ? [compiled]
          : [written, ...shortNames(file).filter(name => name.length > written.length)]
      const rest = target.includes(ANY) ? file.length - target.indexOf(ANY) : 0
      return forms.flatMap(form => {
        const name = nameUnder(pattern, target, form)
        return name === undefined
          ? []
          : { name, rest, addsIndex: target.endsWith(ANY) && form.startsWith(`${written}/`) }
      })
    })
}
