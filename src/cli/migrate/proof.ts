// Proves each edit of an import: the matcher must give the same file for the old name and the new.
import type { Path } from '../../common/paths.ts'
import type { Engine, Match } from '../../core/index.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Gitignore } from '../../project/gitignore.ts'
import type { Reach } from '../../project/reach.ts'
import type { Source } from '../../project/sources.ts'
import type { Workspace } from '../../project/workspace.ts'
import { AliasError } from '../../common/errors.ts'
import { append, extname } from '../../common/paths.ts'
import { ANY, fillStar } from '../../common/patterns.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { platformChoice } from '../../emit/specifiers/platforms.ts'
import { conditionsOf } from '../../host/import-request.ts'
import { everyBranch } from '../../project/conditions.ts'
import { namesPackage } from '../../project/packages.ts'
import { isPartial } from '../../project/partial-names.ts'
import { identityOf, reach } from '../../project/reach.ts'
import { absentPart } from '../../project/targets.ts'
import { quote } from '../terminal.ts'

/** One import in a source. */
export interface Site {
  source: Pick<Source, 'path' | 'engine'>
  specifier: Specifier
}

/** An import whose source was read from the disk. */
export interface ReadSite extends Site {
  source: Source
}

/** Groups of extensions that hosts try in different orders. Within a group, all hosts agree. */
const FAMILIES = [['.ts', '.tsx'], ['.js', '.jsx'], ['.mjs'], ['.mts']]

export const reachOf = ({ source, specifier }: Site): Reach =>
  reach(source.engine, specifier.text, source.path, conditionsOf(specifier))

export const nameWithoutQuery = ({ specifier: { text } }: Site, { query }: Reach): string =>
  text.slice(0, text.length - query.length)

/** Whether `name`, under the engine `after`, reaches the same code and the same types under all conditions. */
export function reachesSame({ source, specifier }: Site, name: string, after: Engine = source.engine): boolean {
  const { engine, path } = source
  const base = conditionsOf(specifier)
  const [, ...newBranches] = everyBranch(after, name, path, base)
  return [...everyBranch(engine, specifier.text, path, base), ...newBranches].every(conditions => {
    const before = identityOf(engine, reach(engine, specifier.text, path, conditions))
    return before === identityOf(after, reach(after, name, path, conditions))
  })
}

/** Whether the import loads a package, and the alias only provides its types. */
export const onlyTypesPackage = ({ source, specifier }: Site, { code }: Reach): boolean =>
  !code && namesPackage(source.engine, specifier.text, source.path)

/**
 * Whether the host decides between `a.ts` and `a.js`. An alias gives the editor's choice, but a relative import gives
 * the host's. So such an import must not switch between the two forms.
 */
export function dependsOnHost({ disk }: Engine, { code, aim }: Reach): boolean {
  if (!code || !hasScriptExtension(code) || aim === code) return false
  const stem = withoutExtension(code)
  if (aim && hasScriptExtension(aim) && withoutExtension(aim) === stem) return disk.file(aim) !== undefined
  const otherExtensions = FAMILIES.filter(family => !family.includes(extname(code))).flat()
  return otherExtensions.some(extension => disk.file(append(stem, extension)))
}

/** Whether `name` removes a choice that a bundler had, as between `a.tsx` and `a.ios.tsx`, or adds one. */
export function pinsPlatform(site: Site, name: string, after: Engine): boolean {
  const { source, specifier } = site
  const isOpen = (engine: Engine, { aim, code }: Reach): boolean =>
    aim !== undefined && code !== undefined && platformChoice(engine, aim, code) !== undefined
  return (
    isOpen(source.engine, reachOf(site)) !== isOpen(after, reach(after, name, source.path, conditionsOf(specifier)))
  )
}

/** Whether the alias `name` uses one target while a generated file exists, and another target otherwise. */
export function dependsOnGenerated({ source, specifier }: Site, name: string, gitignore: Gitignore): boolean {
  const { engine, path: importer } = source
  const conditions = conditionsOf(specifier)
  const { rule, aim, code, trace } = reach(engine, name, importer, conditions)
  if (!rule || !code || rule.targets.length < 2) return false
  const pathsOf = (match: Match | undefined): Path[] =>
    match?.targets.flatMap(target => (target.kind === 'path' ? target.path : [])) ?? []
  const paths = pathsOf(trace.steps.at(-1)?.match)
  const patterns = pathsOf(
    engine.matches(fillStar(rule.key, ANY), importer, conditions).find(match => match.rule === rule),
  )
  // The targets up to the one that answered, except the last of the rule.
  const deciding = paths.slice(0, Math.min(paths.indexOf(aim ?? code) + 1, paths.length - 1))
  return deciding.some((path, index) => {
    const isIgnored = [path, append(path, extname(code))].some(file => gitignore.covers(file, false))
    return isIgnored || absentPart(engine, patterns[index] ?? path) !== undefined
  })
}

/**
 * Proves every import, edited or not, since a config edit affects them all. An import that was broken before may
 * change.
 */
export function proveAll(
  before: Workspace,
  after: Workspace,
  sites: readonly ReadSite[],
  names = new Map<Specifier, string>(),
): void {
  for (const site of sites) {
    const { source, specifier } = site
    const name = names.get(specifier) ?? specifier.text
    if (isPartial(specifier) || reachesSame(site, name, after.engineFor(source.path))) continue
    const wasBroken =
      !identityOf(source.engine, reachOf(site)) && !namesPackage(source.engine, specifier.text, source.path)
    if (wasBroken) continue
    throw new AliasError(
      `${before.showPlace(source.placeOf(specifier))}: ${quote(specifier.text)} would no longer reach the same file, so nothing was changed.`,
    )
  }
}
