import type { Match } from '../../core/types.ts'
import type { Alias, Aliases, Use } from '../project/aliases.ts'
import type { Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Finding } from './findings.ts'
import { patternsOf } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { IMPORT } from '../../core/engine.ts'
import { contains, dirname, withoutSlash } from '../../core/paths.ts'
import { ANY, fillStar } from '../../core/sources/patterns.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { everyBranch } from '../project/conditions.ts'
import { withoutExtension } from '../project/forms.ts'
import { findMentions } from '../project/mentions.ts'
import { dependenciesOf, namesPackage } from '../project/packages.ts'
import { absentPart } from '../project/targets.ts'
import { doubledFolder } from './fixes.ts'
import { findFault } from './patterns.ts'

/** `imported` holds the package-like names that each alias answered. Only a run over the whole root can call an alias unused. */
export function checkAliases(
  workspace: Workspace,
  tree: Tree,
  aliases: Aliases,
  imported: Map<Alias, Set<string>>,
  isWhole: boolean,
): Finding[] {
  const findings: Finding[] = []
  const idle: Alias[] = []
  for (const alias of aliases.all()) {
    const { rule, place } = alias
    // Nobody can mend a generated or installed config.
    if (tree.gitignore.covers(place.file, false) || workspace.engine.project.isInstalled(place.file)) continue
    const fault = findFault(alias)
    if (fault) {
      findings.push({ code: 'invalid-pattern', place, rule, ...fault })
      continue
    }
    findings.push(...missingTargets(alias), ...hiddenPackages(alias, imported.get(alias)), ...conflicts(alias, aliases))
    if (rule.source === 'baseUrl') findings.push({ code: 'deprecated-base-url', place, rule })
    else if (isWhole && !alias.imports && !alias.isMatched && mayBeJudgedUnused(alias, workspace.root)) idle.push(alias)
  }
  const mentioned = findMentions(workspace, tree, idle)
  return [
    ...findings,
    ...idle
      .filter(alias => !mentioned.has(alias))
      .map(({ place, rule }): Finding => ({ code: 'unused-alias', place, rule })),
  ]
}

/** Not where importers may be out of sight: above the root, or in packages, which the `alias` option reaches. */
function mayBeJudgedUnused({ rule, place, uses }: Alias, root: string): boolean {
  const redirectsPackage = rule.source === 'alias' && uses[0].targets.every(({ paths }) => !paths.length)
  return contains(root, place.file) && rule.targets.length > 0 && !redirectsPackage && !/^\.{0,2}\//.test(rule.key)
}

function missingTargets({ rule, place, uses }: Alias): Finding[] {
  return uses[0].targets.flatMap(({ written, paths }, index): Finding[] => {
    if (!paths.length || uses.some(use => use.targets[index].paths.some(path => !absentPart(use.engine, path))))
      return []
    const [{ engine, config }] = uses
    const name = rule.source === 'baseUrl' ? rule.source : rule.key
    return [
      {
        code: 'missing-target',
        place,
        name,
        path: absentPart(engine, paths.at(-1)!)!,
        fix: config && doubledFolder(engine, config, rule, written),
      },
    ]
  })
}

function hiddenPackages(alias: Alias, imported: Iterable<string> = []): Finding[] {
  const { rule, place, uses } = alias
  const names = new Set(
    uses.flatMap(use => {
      const keyed = patternsOf(rule).map(pattern => fillStar(pattern, ANY))
      return [...keyed, ...imported, ...dependenciesOf(use.engine, use.importer)]
        .filter(specifier => hides(alias, use, specifier))
        .map(packageNameOf)
    }),
  )
  return [...names].map(name => ({ code: 'hides-package', place, rule, name: name! }))
}

function hides({ rule }: Alias, { engine, importer, targets }: Use, specifier: string): boolean {
  const { disk, project } = engine
  const answer = specifier.includes(ANY) ? undefined : engine.resolve(specifier, importer)
  const paths = specifier.includes(ANY)
    ? targets.flatMap(target => target.paths)
    : answer?.kind === 'file' && answer.rule === rule
      ? [disk.inner(answer.path)]
      : []
  if (!paths.length || !namesPackage(engine, specifier, importer)) return false
  // An alias to the package itself, or to its sources in the workspace, hides nothing.
  const isThePackage = (path: string): boolean =>
    project.isInstalled(path) ||
    project.packages.nearest(dirname(disk.real(path.split(ANY)[0] + ANY)))?.data.name === packageNameOf(specifier)
  const folder = project.packages.find(packageNameOf(specifier)!, dirname(importer))
  return !paths.some(path => isThePackage(path) || (folder && contains(disk.real(folder), path)))
}

/** Starts from the keys of `imports`, and from those of `paths`, since either may be the narrower. */
function conflicts({ rule, uses }: Alias, aliases: Aliases): Finding[] {
  if (rule.key[0] !== '#') return []
  const specifier = fillStar(rule.key, ANY)
  for (const { engine, importer } of uses) {
    const matches = everyBranch(engine, specifier, importer, IMPORT).flatMap(conditions =>
      engine.matches(specifier, importer, conditions),
    )
    const [paths, imports] = ['paths', 'imports'].map(source =>
      matches.filter(match => match.rule.source === source && !isCatchAll(match.rule)),
    )
    const [ours, theirs] = [paths, imports].map(modulesOf)
    if (!ours.length || !theirs.length || ours.some(module => theirs.includes(module))) continue
    return [
      {
        code: 'conflicting-sources',
        place: aliases.of(paths[0].rule).place,
        rule: paths[0].rule,
        other: imports[0].rule,
      },
    ]
  }
  return []
}

function modulesOf(matches: Match[]): string[] {
  return matches
    .flatMap(match => match.targets)
    .flatMap(target =>
      target.kind === 'path' ? withoutExtension(withoutSlash(target.path)).replace(/\/index$/, '') : [],
    )
}
