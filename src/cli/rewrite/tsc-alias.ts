// Reads the settings under the key `tsc-alias` of a tsconfig, for projects that used tsc-alias before.
import type { Place } from '../../common/errors.ts'
import type { Config } from '../../core/index.ts'
import type { Workspace } from '../../project/workspace.ts'
import { isObject } from '../../common/json.ts'
import { quote } from '../terminal.ts'
import { hintForSetting } from './hints.ts'

const KEY = 'tsc-alias'

export interface TscAliasSettings {
  resolveFullPaths: boolean
  verbose: boolean
  ignored: { place: Place; message: string }[]
}

export function readTscAliasSettings(workspace: Workspace, config: Config): TscAliasSettings {
  const settings: TscAliasSettings = { resolveFullPaths: false, verbose: false, ignored: [] }
  for (const [name, { value, place }] of declaredSettings(workspace, config)) {
    const isFollowed = name === 'resolveFullPaths' || name === 'verbose'
    if (isFollowed && typeof value === 'boolean') {
      settings[name] = value
      continue
    }
    const hint = isFollowed ? 'It must be true or false.' : hintForSetting(name)
    settings.ignored.push({ place, message: `${quote(name)} under "${KEY}" is ignored. ${hint}` })
  }
  return settings
}

/** A config's own settings, merged over those of the configs that it extends. */
function declaredSettings(workspace: Workspace, config: Config): Map<string, { value: unknown; place: Place }> {
  const declared = new Map(
    workspace.engine.configs.basesOf(config).flatMap(base => [...declaredSettings(workspace, base)]),
  )
  const { json } = config.layers
  const own = json.data[KEY]
  for (const [name, value] of Object.entries(isObject(own) ? own : {}))
    declared.set(name, { value, place: json.locate([KEY, name]) })
  return declared
}
