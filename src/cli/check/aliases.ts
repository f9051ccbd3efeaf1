import type { Path } from '../../common/paths.ts'
import type { Match } from '../../core/index.ts'
import type { Alias, Aliases, Use } from '../../project/aliases.ts'
import type { Finding } from './findings.ts'
import { isObject } from '../../common/json.ts'
import { append, before, contains, dirname, withoutSlash } from '../../common/paths.ts'
import { ANY, fillStar } from '../../common/patterns.ts'
import { packageNameOf } from '../../common/specifier.ts'
import { IMPORT, isCatchAll, manifestOf, patternsOf } from '../../core/index.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { everyBranch } from '../../project/conditions.ts'
import { dependenciesOf, namesPackage } from '../../project/packages.ts'
import { absentPart } from '../../project/targets.ts'
import { doubledFolder } from './fixes.ts'
import { absentPackages, findFault } from './patterns.ts'

/** The `/index` of `src/ui/index` */
const INDEX = /\/index$/

/** Finds the problems of one alias. `imported` holds the imported names that it matched and that could be packages. */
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

/**
 * Whether an entry is for the Bare runtime, which reads keys of `imports` without `#`: `"fs": { "bare": "bare-fs",
 * "default": "fs" }`.
 */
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
  const { disk } = engine
  const paths = pathsAnswering(alias, use, specifier)
  if (!paths.length || !namesPackage(engine, specifier, importer)) return false
  const name = packageNameOf(specifier)!
  const installed = engine.packages.find(name, dirname(importer))
  // An alias to the package itself, or to its sources in the workspace, hides nothing.
  const isThePackage = (path: Path): boolean => {
    if (engine.isInstalled(path) || (installed && contains(disk.real(installed), path))) return true
    const folder = dirname(disk.real(append(before(path, ANY), ANY)))
    return engine.packages.nearest(folder)?.data.name === name
  }
  return !paths.some(isThePackage)
}

function pathsAnswering({ rule }: Alias, { engine, importer, targets }: Use, specifier: string): Path[] {
  if (specifier.includes(ANY)) return targets.flatMap(target => target.paths)
  const answer = engine.resolve(specifier, importer)
  return answer?.kind === 'file' && answer.rule === rule ? [answer.path] : []
}

/**
 * Finds a `#name` that `paths` and `imports` send to different files. It runs for the keys of both, since either may be
 * narrower.
 */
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

/** The target paths, without the extension or index that only one of the sources has to write. */
function modulesOf(matches: Match[]): string[] {
  const targets = matches.flatMap(match => match.targets).filter(target => target.kind === 'path')
  return targets.map(({ path }) => withoutExtension(withoutSlash(path)).replace(INDEX, ''))
}
