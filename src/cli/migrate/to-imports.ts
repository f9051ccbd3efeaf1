import type { Path } from '../../common/paths.ts'
import type { Scope } from '../../core/index.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Alias } from '../../project/aliases.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Source } from '../../project/sources.ts'
import type { Workspace } from '../../project/workspace.ts'
import type { UsedSite } from './configs.ts'
import type { Decision } from './each-import.ts'
import type { Move } from './moves.ts'
import type { Left, Migration, Reason } from './plan.ts'
import type { ReadSite, Site } from './proof.ts'
import { memo } from '../../common/memo.ts'
import { dirname, relative } from '../../common/paths.ts'
import { ANY, fillStar } from '../../common/patterns.ts'
import { compiledName } from '../../emit/specifiers/file-names.ts'
import { ChangeSet } from '../../project/change-set.ts'
import { isPartial } from '../../project/partial-names.ts'
import { isComplete } from '../../project/reach.ts'
import { nameUnder } from '../../project/targets.ts'
import { collectSites, findOtherUses } from './configs.ts'
import { firstProven, renameIn } from './each-import.ts'
import { impliedRootDir, Moves } from './moves.ts'
import { dependsOnHost, nameWithoutQuery, onlyTypesPackage, proveAll, reachOf } from './proof.ts'
import { findToolUses } from './tool-uses.ts'

/** The imports of one package that use one alias. */
interface Group {
  alias: Alias
  sites: ReadSite[]
  move: Move | Reason
}

const NAMES_OUTPUT =
  '"imports" names the output, so that Node runs it as it is. A tool that runs the sources needs this package\'s plugin to map it back.'

export const toImports: Migration = project => {
  const { workspace } = project
  const { sites, aliases } = collectSites(project)
  const declared = aliases.all().filter(({ rule }) => rule.source === 'paths')
  const groups = planGroups(project, declared, sites)
  const moves = groups.flatMap(({ move }) => ('cause' in move ? [] : move))

  const left: Left[] = []
  const removable = new Set(declared)
  const keep = (alias: Alias, reason: Reason, place = alias.place, name = alias.rule.key): void => {
    removable.delete(alias)
    left.push({ place, name, ...reason })
  }
  for (const { alias, move } of groups) if ('cause' in move) keep(alias, move)
  for (const [alias, place] of findOtherUses(project, [...removable])) keep(alias, { cause: 'still-used' }, place)

  // An import that cannot move keeps its key in `paths`. So the imports are tried first, on a trial version of the
  // configs.
  const trial = planEdits(workspace, moves, [...removable]).preview(workspace.options)
  const names = new Map<Specifier, string>()
  for (const { alias, sites, move } of groups) {
    if ('cause' in move) continue
    for (const site of sites) {
      const decision = decide(site, alias, move, trial)
      if (!decision) continue
      if ('name' in decision) names.set(site.specifier, decision.name)
      else keep(alias, decision, site.source.placeOf(site.specifier), site.specifier.text)
    }
  }
  const changes = planEdits(workspace, moves, [...removable], new Set(sites.map(site => site.source)), names)
  proveAll(workspace, changes.preview(workspace.options), sites, names)
  const namesOutput = moves.some(move => move.builder && !move.exists)
  return { changes, left, notes: namesOutput ? [NAMES_OUTPUT] : [] }
}

function planGroups(project: ProjectIndex, declared: Alias[], sites: UsedSite[]): Group[] {
  const { workspace } = project
  const moves = new Moves(new Set(project.files), project.configs())
  const toolUses = findToolUses(project, declared)
  const byAlias = new Map<Alias | undefined, Map<Path | undefined, ReadSite[]>>()
  for (const site of sites) {
    const byPackage = memo(byAlias, site.alias, () => new Map())
    memo(byPackage, scopeOf(site).packageFolder, (): ReadSite[] => []).push(site)
  }
  return declared.flatMap(alias => {
    // A key that nothing imports moves to the package of its config.
    const ownPackage = workspace.engine.packages.scopeOf(dirname(alias.place.file))
    const byPackage = byAlias.get(alias) ?? new Map<Path | undefined, ReadSite[]>([[ownPackage, []]])
    return [...byPackage].map(([folder, sites]): Group => {
      const config = sites[0] && scopeOf(sites[0]).owner?.config
      const use = alias.uses.find(candidate => candidate.config === config) ?? alias.uses[0]
      const reached = sites.filter(site => !isPartial(site.specifier)).map(reachOf)
      const toolUse = alias.rule.key[0] === '*' ? undefined : toolUses.get(alias)
      return { alias, sites, move: toolUse ?? moves.plan({ alias, use, folder, reached }) }
    })
  })
}

const scopeOf = ({ source }: Site): Scope => source.engine.importer(source.path).scope

function decide(site: Site, { rule }: Alias, { key, target }: Move, after: Workspace): Decision {
  const { source, specifier } = site
  if (isPartial(specifier)) return { cause: specifier.kind === 'path' ? 'lookup' : 'computed' }
  const reached = reachOf(site)
  const file = reached.code ?? reached.declaration
  if (!file) return onlyTypesPackage(site, reached) ? undefined : { cause: 'unresolved' }
  if (dependsOnHost(source.engine, reached)) return { cause: 'ambiguous' }

  const whole = compiledName(file, reached.trace.importer.scope.owner?.config)
  const forms = isComplete(reached) ? [reached.aim!, whole] : [whole]
  const text = nameWithoutQuery(site, reached)
  const [prefix, suffix = ''] = rule.key.split('*')
  const captured = text.slice(prefix.length, text.length - suffix.length)
  const names = target.includes(ANY)
    ? forms.flatMap(form => nameUnder(key, target, form) ?? [])
    : [fillStar(key, captured)]
  const candidates = names.map(name => name + reached.query)
  return firstProven(site, candidates, after.engineFor(source.path))
}

/**
 * Plans the edits. The new keys come first and the old ones go last, so the project works if only the first files are
 * written.
 */
function planEdits(
  { engine }: Workspace,
  moves: Move[],
  removed: Alias[],
  sources: Iterable<Source> = [],
  names = new Map<Specifier, string>(),
): ChangeSet {
  const edits = new ChangeSet()
  for (const { manifest, key, value } of moves.filter(move => !move.exists))
    edits.setJson(manifest, ['imports', key], value)
  for (const source of sources) renameIn(edits, source, specifier => names.get(specifier))
  for (const { builder } of moves) {
    // Without `rootDir`, TypeScript refuses to map the output back to the sources.
    if (builder && !builder.option('rootDir') && !builder.option('composite'))
      edits.setJson(
        builder.path,
        ['compilerOptions', 'rootDir'],
        relative(builder.folder, impliedRootDir(engine, builder)),
      )
  }
  for (const path of new Set(removed.map(alias => alias.place.file))) {
    const config = engine.configs.get(path)!
    const keys = new Set(removed.filter(alias => alias.place.file === path).map(alias => alias.rule.key))
    const becomesEmpty = Object.keys(config.option('paths') as object).every(key => keys.has(key))
    // Even an empty `paths` overrides that of a base config.
    const hidesBase = engine.configs.basesOf(config).some(base => base.option('paths'))
    if (becomesEmpty && !hidesBase) edits.removeJson(path, ['compilerOptions', 'paths'])
    else edits.removeJson(path, ...[...keys].map(key => ['compilerOptions', 'paths', key]))
  }
  return edits
}
