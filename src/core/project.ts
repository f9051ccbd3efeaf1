import type { Warning } from '../common/errors.ts'
import type { Packages } from '../common/files.ts'
import type { NativePath, Path } from '../common/paths.ts'
import type { Disk } from './disk/disk.ts'
import type { Options } from './options/options.ts'
import type { Settings } from './options/settings.ts'
import type { Config } from './tsconfig/config.ts'
import type { Configs } from './tsconfig/configs.ts'
import type { HostConfig } from './tsconfig/named.ts'
import { contains } from '../common/paths.ts'
import { Outputs } from '../output/outputs.ts'
import { PackageStore } from './disk/packages.ts'
import { loadSettings } from './options/settings.ts'
import { DEFAULT_EXTENSIONS, Probe } from './probe.ts'
import { AliasOption } from './sources/alias.ts'
import { ImportMapRules } from './sources/import-map.ts'
import { configsOf } from './tsconfig/configs.ts'
import { namedConfigs } from './tsconfig/named.ts'
import { Owners } from './tsconfig/owners.ts'
import { ConfigStore } from './tsconfig/store.ts'

/** What a host knows, so that the options need not say it. */
export interface Host {
  root?: NativePath
  /** The extensions that the user listed for the host. They come before TypeScript's order. */
  extensions?: readonly string[]
  /** The host's default extensions. They come after TypeScript's order, so that hosts agree. */
  fallbackExtensions?: readonly string[]
  /** The conditions that the host sets for each platform. `customConditions` cannot turn them on for another one. */
  platformConditions?: readonly string[]
  /** The tsconfig that the user named to the host. It acts as the `tsconfig` option, unless that is set. */
  tsconfig?: HostConfig
}

/** Everything that is derived from config files. An edit to any config replaces the whole object. */
export class Project {
  readonly packages: Packages
  readonly settings: Settings
  readonly store: ConfigStore
  readonly owners: Owners
  readonly configs: Configs
  readonly outputs: Outputs<Config>
  readonly probe: Probe
  readonly alias: AliasOption
  readonly importMap: ImportMapRules | undefined

  constructor(
    readonly disk: Disk,
    options: Options,
    readonly host: Host,
    warn: (warning: Warning) => void,
  ) {
    this.packages = new PackageStore(disk)
    this.settings = loadSettings(options, disk.toPath(host.root ?? '.'), disk, this.packages)
    this.store = new ConfigStore(disk, this.packages, warn)
    this.owners = new Owners(this.store, this.settings, disk, namedConfigs(this.store, this.settings, host.tsconfig))
    this.configs = configsOf(this.store, this.owners)
    this.outputs = new Outputs(disk, this.packages, config => this.store.referencesOf(config))
    const option = this.settings.options.extensions
    const listed = option ?? [...(host.extensions ?? []), ...DEFAULT_EXTENSIONS, ...(host.fallbackExtensions ?? [])]
    const extensions = [...new Set(listed)].filter(extension => extension[0] === '.')
    this.probe = new Probe(disk, this.packages, extensions, option !== undefined)
    this.alias = new AliasOption(this.settings, disk)
    this.importMap = this.settings.options.importMap ? new ImportMapRules(this.settings, disk, warn) : undefined
  }

  /** Whether a path is inside `node_modules`. One that contains the app itself does not count. */
  isInstalled(path: Path): boolean {
    if (!path.includes('/node_modules/') && !path.endsWith('/node_modules')) return false
    const { root } = this.settings
    return !contains(root, path) || `${path.slice(root.length - 1)}/`.includes('/node_modules/')
  }
}
