// The configs that replace the search: those of the `tsconfig` option, or else the one that is named to the host.
import type { Path } from '../../common/paths.ts'
import type { Settings } from '../options/settings.ts'
import { AliasError } from '../../common/errors.ts'
import { toNative } from '../../common/paths.ts'
import { Config } from './config.ts'
import { ConfigStore } from './store.ts'

/** A tsconfig in a host's settings. */
export interface HostConfig {
  /** The name of the setting, for messages. */
  setting: string
  /** The file, or the folder of a `tsconfig.json`. With `text`, a made-up file that relative paths start from. */
  path: Path
  /** The config's JSON, if it is in no file. */
  text?: string
}

/** Returns undefined if no config is named. */
export function namedConfigs(
  store: ConfigStore,
  settings: Settings,
  ofHost: HostConfig | undefined,
): Config[] | undefined {
  const { tsconfig } = settings.options
  if (tsconfig === undefined) return ofHost && [configOfHost(store, ofHost)]
  if (tsconfig === false) return undefined
  const base = settings.baseOf('tsconfig')
  return [tsconfig].flat().map(written => {
    const config = store.named(written, base)
    if (config) return config
    throw new AliasError(
      `The option "tsconfig" names ${JSON.stringify(written)}, which cannot be found from ${toNative(base)}.`,
      settings.locate(['tsconfig']),
    )
  })
}

function configOfHost(store: ConfigStore, { setting, path, text }: HostConfig): Config {
  if (text !== undefined) return store.fromText(path, text)
  // Unlike TypeScript, hosts accept a file with any extension.
  const config = store.named(path, path) ?? store.get(path)
  if (config) return config
  throw new AliasError(`The bundler's setting "${setting}" names ${toNative(path)}, which cannot be found.`)
}
