import type { Disk } from './disk/disk.ts'
import type { Warning } from './diagnostics/errors.ts'
import type { Options } from './options/options.ts'
import type { Settings } from './options/settings.ts'
import type { Config } from './tsconfig/config.ts'
import { Packages } from './disk/packages.ts'
import { contains } from './paths.ts'
import { DEFAULT_EXTENSIONS, Probe } from './probe.ts'
import { loadSettings } from './options/settings.ts'
import { AliasOption } from './sources/alias.ts'
import { ImportMapRules } from './sources/import-map.ts'
import { Outputs } from './tsconfig/output.ts'
import { Owners } from './tsconfig/owners.ts'
import { ConfigStore } from './tsconfig/store.ts'

/** What a host knows that the options need not say. */
export interface Host {
  root?: string
  /** A list that the user gave the host. It comes before TypeScript's order. */
  extensions?: readonly string[]
  /** The host's own defaults. They come after it, so that hosts agree. */
  fallbackExtensions?: readonly string[]
}

/** Everything that is derived from config files. A config edit replaces it whole. */
export class Project {
  readonly packages: Packages
  readonly settings: Settings
  readonly configs: ConfigStore
  readonly owners: Owners
  readonly outputs: Outputs
  readonly probe: Probe
  readonly alias: AliasOption
  readonly importMap: ImportMapRules | undefined
  private app: { config: Config | undefined } | undefined

  constructor(
    readonly disk: Disk,
    options: Options,
    host: Host,
    warn: (warning: Warning) => void,
  ) {
    this.packages = new Packages(disk)
    this.settings = loadSettings(options, disk.inner(host.root ?? '.'), disk, this.packages)
    this.configs = new ConfigStore(disk, this.packages, warn)
    this.owners = new Owners(this.configs, this.settings, disk)
    this.outputs = new Outputs(disk, this.configs)
    const option = this.settings.options.extensions
    const listed = option ?? [...(host.extensions ?? []), ...DEFAULT_EXTENSIONS, ...(host.fallbackExtensions ?? [])]
    const extensions = [...new Set(listed)].filter(extension => extension[0] === '.')
    this.probe = new Probe(disk, this.packages, extensions, option !== undefined)
    this.alias = new AliasOption(this.settings, disk)
    this.importMap = this.settings.options.importMap ? new ImportMapRules(this.settings, disk, warn) : undefined
  }

  appConfig(): Config | undefined {
    this.app ??= { config: this.owners.ofApp() }
    return this.app.config
  }

  /** Inside `node_modules`, not counting one that the app itself lies in. */
  isInstalled(path: string): boolean {
    if (!path.includes('/node_modules/') && !path.endsWith('/node_modules')) return false
    const { root } = this.settings
    return !contains(root, path) || `${path.slice(root.length - 1)}/`.includes('/node_modules/')
  }
}
