// No import is edited on trust: the matcher is asked for the old name and for the new.
import type { Engine } from '../../core/engine.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Reach } from '../project/reach.ts'
import type { Source } from '../project/sources.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { extname } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { conditionsOf, everyBranch } from '../project/conditions.ts'
import { PLATFORM_EXTENSIONS, withoutExtension } from '../project/forms.ts'
import { overlay } from '../project/overlay.ts'
import { namesPackage } from '../project/packages.ts'
import { isPartial } from '../project/prefix.ts'
import { identityOf, isComplete, isFile, reach } from '../project/reach.ts'
import { Workspace } from '../project/workspace.ts'
import { quote } from '../terminal.ts'

/** One import. */
export interface Site {
  source: Source
  specifier: Specifier
}

export const reachOf = ({ source, specifier }: Site): Reach =>
  reach(source.engine, specifier.text, source.path, conditionsOf(specifier))

/** Whether `name`, under the engine `after`, reaches the same code and the same types, whatever the host's conditions. */
export function reachesSame(
  { source: { engine, path }, specifier }: Site,
  name: string,
  after: Engine = engine,
): boolean {
  const base = conditionsOf(specifier)
  const branches = [
    ...everyBranch(engine, specifier.text, path, base),
    ...everyBranch(after, name, path, base).slice(1),
  ]
  return branches.every(
    conditions =>
      identityOf(engine, reach(engine, specifier.text, path, conditions)) ===
      identityOf(after, reach(after, name, path, conditions)),
  )
}

/** Such an import loads a package, and the alias only lends it types. */
export const onlyTypesPackage = ({ source, specifier }: Site, { code }: Reach): boolean =>
  !code && namesPackage(source.engine, specifier.text, source.path)

/**
 * Of `a.ts` beside `a.js`, an alias gives the editor's choice, but a relative import gives the host's, and hosts differ.
 * So an import that leaves the choice open must not change sides.
 */
export function dependsOnHost({ disk }: Engine, { code, aim }: Reach): boolean {
  if (!code || !hasScriptExtension(code) || aim === code) return false
  const stem = withoutExtension(code)
  if (aim && hasScriptExtension(aim) && withoutExtension(aim) === stem) return isFile(disk, aim)
  const family = (extension: string): string => extension.replace(/x$/, '')
  return ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.mts'].some(
    extension => family(extension) !== family(extname(code)) && isFile(disk, stem + extension),
  )
}

/** Whether `name` spells out the extension that a bundler was free to choose, as between `a.tsx` and `a.ios.tsx`. */
export function pinsPlatform(site: Site, name: string, after: Engine): boolean {
  const before = reachOf(site)
  if (!before.code || isComplete(before)) return false
  const stems = [withoutExtension(before.code), before.aim ?? before.code]
  return (
    stems.some(stem => PLATFORM_EXTENSIONS.some(extension => isFile(after.disk, stem + extension))) &&
    isComplete(reach(after, name, site.source.path, conditionsOf(site.specifier)))
  )
}

/** The project as it would be with these configs. */
export const withConfigs = (workspace: Workspace, configs: Iterable<TextFile>): Workspace =>
  new Workspace({ ...workspace.options, system: overlay(configs) })

/** A config edit bears on every import, edited or not. One that was broken before may be mended. */
export function proveAll(
  before: Workspace,
  after: Workspace,
  sites: readonly Site[],
  names = new Map<Specifier, string>(),
): void {
  for (const site of sites) {
    const { source, specifier } = site
    if (isPartial(specifier) || reachesSame(site, names.get(specifier) ?? specifier.text, after.engineFor(source.path)))
      continue
    if (!identityOf(source.engine, reachOf(site)) && !namesPackage(source.engine, specifier.text, source.path)) continue
    throw new AliasError(
      `${before.showPlace(source.placeOf(specifier))}: ${quote(specifier.text)} would no longer reach the same file, so nothing was changed.`,
    )
  }
}
