// Reports the keys of `_moduleAliases` in package.json, which module-alias reads and we do not.
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Finding } from './findings.ts'
import { isObject } from '../../common/json.ts'
import { ancestors, dirname } from '../../common/paths.ts'
import { dependenciesOf } from '../../project/packages.ts'

export function findLeftoverAliases({ workspace, manifests }: ProjectIndex): Finding[] {
  const atRoot = workspace.engine.packages.manifest(workspace.root)
  return [...new Set([atRoot ?? [], manifests].flat())].flatMap(({ data: { _moduleAliases: aliases }, locate }) =>
    Object.keys(isObject(aliases) ? aliases : {}).map((key): Finding => ({
      code: 'leftover-alias',
      key,
      place: locate(['_moduleAliases', key]),
    })),
  )
}

/** The key of `_moduleAliases` that matches a name. */
export function moduleAliasKeyFor(engine: Engine, name: string, importer: Path): string | undefined {
  const tables = [...ancestors(dirname(importer))].map(folder => engine.packages.manifest(folder)?.data._moduleAliases)
  const keys = tables.filter(isObject).flatMap(Object.keys)
  return keys.find(key => name === key || name.startsWith(`${key}/`))
}

/** Whether the package depends on module-alias, or on another reader of its field, such as `link-module-alias`. */
export const usesModuleAlias = (engine: Engine, importer: Path): boolean =>
  dependenciesOf(engine, importer).some(name => name.includes('module-alias'))
