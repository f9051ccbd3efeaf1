import type { Config } from '../../core/tsconfig/config.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Alias } from '../project/aliases.ts'
import type { Workspace } from '../project/workspace.ts'
import type { UsedSite } from './configs.ts'
import type { Decision } from './each-import.ts'
import type { Move } from './moves.ts'
import type { Cause, Left, Migration } from './plan.ts'
import type { Site } from './proof.ts'
import { memo } from '../../core/memo.ts'
import { dirname, relative } from '../../core/paths.ts'
import { ANY, fillStar } from '../../core/sources/patterns.ts'
import { compiledName } from '../project/forms.ts'
import { isPartial } from '../project/prefix.ts'
import { isComplete } from '../project/reach.ts'
import { nameUnder } from '../project/targets.ts'
import { basesOf, collectSites, ConfigEdits, findOtherUses } from './configs.ts'
import { firstProven, renameIn } from './each-import.ts'
import { Moves } from './moves.ts'
import { dependsOnHost, onlyTypesPackage, proveAll, reachOf } from './proof.ts'

/** The imports of one package that use one alias. */
interface Group {
  alias: Alias
  sites: Site[]
  move: Move | Cause
}

export const toImports: Migration = (workspace, tree) => {
  const { sites, aliases } = collectSites(workspace, tree)
  const editable = new Set(tree.files)
  const declared = aliases.all().filter(({ rule }) => rule.source === 'paths')
  const groups = groupSites(declared, sites, editable)
  const moves = groups.flatMap(({ move }) => (typeof move === 'string' ? [] : move))
  const left: Left[] = []
  const kept = new Set<Alias>()
  const keep = (alias: Alias, cause: Cause, place = alias.place, name = alias.rule.key): void => {
    kept.add(alias)
    left.push({ place, name, cause })
  }
  for (const { alias, move } of groups) if (typeof move === 'string') keep(alias, move)
  for (const [alias, place] of findOtherUses(
    workspace,
    tree,
    declared.filter(alias => !kept.has(alias)),
  ))
    keep(alias, 'still-used', place)

  // An import that cannot move keeps its key in `paths`, so the configs are final only after each was tried.
  const editConfigs = (): ConfigEdits =>
    configEdits(
      workspace,
      moves,
      declared.filter(alias => !kept.has(alias)),
    )
  const trial = editConfigs().preview()
  const names = new Map<Specifier, string>()
  for (const { alias, sites, move } of groups) {
    for (const site of typeof move === 'string' ? [] : sites) {
      const decision = decide(site, alias, move as Move, trial)
      if (decision && 'name' in decision) names.set(site.specifier, decision.name)
      else if (decision) keep(alias, decision.cause, site.source.placeOf(site.specifier), site.specifier.text)
    }
  }
  const edits = editConfigs()
  proveAll(workspace, edits.preview(), sites, names)
  const isManifest = ({ before }: { before: { path: string } }): boolean => /[\\/]package\.json$/.test(before.path)
  const sources = [...new Set(sites.map(site => site.source))].flatMap(source => renameIn(source, names))
  return {
    changes: [...edits.changes.filter(isManifest), ...sources, ...edits.changes.filter(change => !isManifest(change))],
    left,
    notes: moves.some(move => move.builder && !move.exists)
      ? [
          '"imports" names the output, so that Node runs it as it is. A tool that runs the sources needs this package\'s plugin to map it back.',
        ]
      : [],
  }
}

function groupSites(declared: Alias[], sites: UsedSite[], editable: ReadonlySet<string>): Group[] {
  const scopeOf = ({ source }: Site): { packageFolder?: string; owner?: { config: Config } } =>
    source.engine.importer(source.path).scope
  const byAlias = new Map<Alias | undefined, Map<string | undefined, Site[]>>()
  for (const site of sites)
    memo(
      memo(byAlias, site.alias, () => new Map()),
      scopeOf(site).packageFolder,
      (): Site[] => [],
    ).push(site)
  const moves = new Moves(editable)
  return declared.flatMap(alias => {
    const packages =
      byAlias.get(alias) ?? new Map([[alias.uses[0].engine.project.packages.scopeOf(dirname(alias.place.file)), []]])
    return [...packages].map(([folder, sites]): Group => {
      const use =
        alias.uses.find(({ config }) => sites.length && config === scopeOf(sites[0]).owner?.config) ?? alias.uses[0]
      const move = editable.has(alias.place.file)
        ? moves.plan(alias, use, folder, sites.filter(site => !isPartial(site.specifier)).map(reachOf))
        : 'not-editable'
      return { alias, sites, move }
    })
  })
}

function decide(site: Site, { rule }: Alias, { key, target }: Move, after: Workspace): Decision {
  const { source, specifier } = site
  if (isPartial(specifier)) return { cause: specifier.kind === 'path' ? 'lookup' : 'computed' }
  const reached = reachOf(site)
  const file = reached.code ?? reached.declaration
  if (!file) return onlyTypesPackage(site, reached) ? undefined : { cause: 'unresolved' }
  if (dependsOnHost(source.engine, reached)) return { cause: 'ambiguous' }
  const whole = compiledName(file, reached.trace.importer.scope.owner?.config)
  const [prefix, suffix = ''] = rule.key.split('*')
  const names = target.includes(ANY)
    ? [...(isComplete(reached) ? [reached.aim!] : []), whole].flatMap(form => nameUnder(key, target, form) ?? [])
    : [fillStar(key, specifier.text.slice(prefix.length, specifier.text.length - suffix.length - reached.query.length))]
  return firstProven(
    site,
    names.map(name => name + reached.query),
    after.engineFor(source.path),
  )
}

function configEdits(workspace: Workspace, moves: Move[], removed: Alias[]): ConfigEdits {
  const { configs, outputs } = workspace.engine.project
  const edits = new ConfigEdits(workspace)
  for (const { manifest, key, value, exists, builder } of moves) {
    if (!exists) edits.set(manifest, ['imports', key], value)
    // Without `rootDir`, TypeScript refuses to map the output back to the sources.
    if (builder && !builder.option('rootDir') && !builder.option('composite')) {
      edits.set(
        builder.path,
        ['compilerOptions', 'rootDir'],
        relative(builder.folder, outputs.sources(builder.outDir!, builder)[0]),
      )
    }
  }
  for (const path of new Set(removed.map(alias => alias.place.file))) {
    const config = configs.get(path)!
    const keys = removed.filter(alias => alias.place.file === path).map(alias => alias.rule.key)
    // Even an empty `paths` hides the one of a base.
    const goesWhole =
      Object.keys(config.option('paths') as object).every(key => keys.includes(key)) &&
      !basesOf(workspace, config).some(base => base.option('paths'))
    for (const at of goesWhole ? [[]] : keys.map(key => [key])) edits.remove(path, ['compilerOptions', 'paths', ...at])
  }
  return edits
}
