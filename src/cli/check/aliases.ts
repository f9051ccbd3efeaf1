import type { Match } from '../../core/types.ts'
import type { Alias, Aliases, Use } from '../project/aliases.ts'
import type { Finding } from './findings.ts'
import { patternsOf } from '../../core/sources/catalog.ts'
import { isCatchAll } from '../../core/decide.ts'
import { isObject } from '../../core/disk/json.ts'
import { IMPORT } from '../../core/engine.ts'
import { contains, dirname, withoutSlash } from '../../core/paths.ts'
import { ANY, fillStar } from '../../core/sources/patterns.ts'
import { packageNameOf } from '../../core/specifier.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { everyBranch, manifestOf } from '../project/conditions.ts'
import { dependenciesOf, namesPackage } from '../project/packages.ts'
import { absentPart } from '../project/targets.ts'
import { doubledFolder } from './fixes.ts'
import { absentPackages, findFault } from './patterns.ts'

/** The `/index` of `src/ui/index` */
const INDEX = /\/index$/

/** What is wrong with one declaration. `imported` holds the package-like names that it answered. */
export function checkAlias(alias: Alias, aliases: Aliases, imported?: Set<string>): Finding[] {
  const { rule, place } = alias
  const fault = findFault(alias)
  if (fault) return [{ code: 'invalid-pattern', place, rule, ...fault }]
  const findings = [
    ...missingTargets(alias),
    ...absentPackages(alias).map((target): Finding => ({ code: 'missing-package', place, rule, target })),
    ...hiddenPackages(alias, imported),
    ...conflicts(alias, aliases),
  ]
  if (rule.source === 'baseUrl') findings.push({ code: 'deprecated-base-url', place, rule })
  return findings
}

/** The Bare runtime reads keys of `imports` that have no `#`, as in `"fs": { "bare": "bare-fs", "default": "fs" }`. */
export function isForBareRuntime({ rule, uses: [{ engine, importer }] }: Alias): boolean {
  if (rule.source !== 'imports' || rule.key[0] === '#') return false
  const entries = manifestOf(engine, importer)?.data.imports
  const entry = isObject(entries) ? entries[rule.key] : undefined
  return isObject(entry) && 'bare' in entry
}

function missingTargets({ rule, place, uses }: Alias): Finding[] {
  const [{ engine, config, targets }] = uses
  const name = rule.source === 'baseUrl' ? rule.source : rule.key
  return targets.flatMap(({ written, paths }, index): Finding[] => {
    const existsUnder = (use: Use): boolean => use.targets[index].paths.some(path => !absentPart(use.engine, path))
    if (!paths.length || uses.some(existsUnder)) return []
    const path = absentPart(engine, paths.at(-1)!)!
    const fix = config && doubledFolder(engine, config, rule, written)
    return [{ code: 'missing-target', place, name, path, fix }]
  })
}

function hiddenPackages(alias: Alias, imported: Iterable<string> = []): Finding[] {
  const { rule, place, uses } = alias
  const keyed = patternsOf(rule).map(pattern => fillStar(pattern, ANY))
  const hidden = uses.flatMap(use => {
    const candidates = [...keyed, ...imported, ...dependenciesOf(use.engine, use.importer)]
    return candidates.filter(specifier => hides(alias, use, specifier))
  })
  const names = new Set(hidden.map(specifier => packageNameOf(specifier)!))
  return [...names].map(name => ({ code: 'hides-package', place, rule, name }))
}

function hides(alias: Alias, use: Use, specifier: string): boolean {
  const { engine, importer } = use
  const { disk, project } = engine
  const paths = pathsAnswering(alias, use, specifier)
  if (!paths.length || !namesPackage(engine, specifier, importer)) return false
  const name = packageNameOf(specifier)!
  const installed = project.packages.find(name, dirname(importer))
  // An alias to the package itself, or to its sources in the workspace, hides nothing.
  const isThePackage = (path: string): boolean => {
    if (project.isInstalled(path) || (installed && contains(disk.real(installed), path))) return true
    const folder = dirname(disk.real(path.split(ANY)[0] + ANY))
    return project.packages.nearest(folder)?.data.name === name
  }
  return !paths.some(isThePackage)
}

function pathsAnswering({ rule }: Alias, { engine, importer, targets }: Use, specifier: string): string[] {
  if (specifier.includes(ANY)) return targets.flatMap(target => target.paths)
  const answer = engine.resolve(specifier, importer)
  return answer?.kind === 'file' && answer.rule === rule ? [engine.disk.inner(answer.path)] : []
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
    const { place } = aliases.of(paths[0].rule)
    return [{ code: 'conflicting-sources', place, rule: paths[0].rule, other: imports[0].rule }]
  }
  return []
}

/** Their paths, without the extension or index that one source spells out and the other need not. */
function modulesOf(matches: Match[]): string[] {
  const targets = matches.flatMap(match => match.targets).filter(target => target.kind === 'path')
  return targets.map(({ path }) => withoutExtension(withoutSlash(path)).replace(INDEX, ''))
}
