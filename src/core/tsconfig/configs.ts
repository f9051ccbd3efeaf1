import type { Path } from '../../common/paths.ts'
import type { Config } from './config.ts'
import type { Owners } from './owners.ts'
import type { ConfigStore } from './store.ts'

/** The tsconfig and jsconfig files of a project. Each is read when it is first asked for. */
export interface Configs {
  get: (path: Path) => Config | undefined
  /** The config that a user names by its file, or by its folder. */
  named: (written: string, from: Path) => Config | undefined
  in: (folder: Path) => Config[]
  /** The nearest config, whatever it includes. Most hosts read this one. */
  nearestTo: (folder: Path) => Config | undefined
  /** Every config in and above a folder, with those that they reference. */
  above: (folder: Path) => Iterable<Config>
  /** The config that declares the app's `paths`. */
  ofApp: () => Config | undefined
  /** The projects that a config references, at any depth. */
  referencesOf: (config: Config) => Config[]
  /** The configs that a config names in `extends`. */
  basesOf: (config: Config) => Config[]
}

export const configsOf = (store: ConfigStore, owners: Owners): Configs => ({
  get: path => store.get(path),
  named: (written, from) => store.named(written, from),
  in: folder => store.in(folder),
  nearestTo: folder => owners.nearestTo(folder),
  above: folder => owners.above(folder),
  ofApp: () => owners.ofApp(),
  referencesOf: config => store.referencesOf(config),
  basesOf: config => store.basesOf(config),
})
