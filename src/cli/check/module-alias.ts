// What module-alias reads from package.json, and we do not.
import type { Engine } from '../../core/engine.ts'
import type { Tree } from '../project/files.ts'
import type { Workspace } from '../project/workspace.ts'
import type { Finding } from './findings.ts'
import { isObject } from '../../core/disk/json.ts'
import { ancestors, basename, dirname } from '../../core/paths.ts'
import { dependenciesOf } from '../project/packages.ts'

export function findLeftoverAliases({ engine, disk, root }: Workspace, tree: Tree): Finding[] {
  const folders = tree.files.filter(file => basename(file) === 'package.json').map(dirname)
  return [...new Set([root, ...folders])].flatMap(folder => {
    const manifest = engine.project.packages.manifest(folder)
    const aliases = manifest?.data._moduleAliases
    if (!manifest || !isObject(aliases)) return []
    return Object.keys(aliases).map((key): Finding => {
      const place = manifest.locate(['_moduleAliases', key])
      return { code: 'leftover-alias', key, place: { ...place, file: disk.inner(place.file) } }
    })
  })
}

/** The key of `_moduleAliases` that takes a name. */
export function moduleAliasKeyFor({ project }: Engine, name: string, importer: string): string | undefined {
  const tables = [...ancestors(dirname(importer))].map(folder => project.packages.manifest(folder)?.data._moduleAliases)
  const keys = tables.filter(isObject).flatMap(Object.keys)
  return keys.find(key => name === key || name.startsWith(`${key}/`))
}

/** It, or one of the packages that took over its field, such as `link-module-alias`. */
export const usesModuleAlias = (engine: Engine, importer: string): boolean =>
  dependenciesOf(engine, importer).some(name => name.includes('module-alias'))
