import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import type { Settings } from '../options/settings.ts'
import type { Config } from './config.ts'
import type { ConfigStore } from './store.ts'
import { memo } from '../../common/memo.ts'
import { append, contains, dirname, join } from '../../common/paths.ts'
import { isDeclaration, isJavaScript, isTypeScript } from '../../common/scripts.ts'
import { BuildConfigs, outputFolderOf } from './builders.ts'

export interface Owner {
  config: Config
  /**
   * Why the config owns the file. `includes`: its file lists select it. `output`: the file is in its `outDir`.
   * `nearest`: no config includes the file. `named`: the `tsconfig` option or the host names the config.
   */
  reason: 'includes' | 'output' | 'nearest' | 'named'
}

/** The configs of one folder with all that they reference, and a link to the next such folder above. */
interface Level {
  /** Undefined for the configs that the `tsconfig` option or the host names. */
  folder?: Path
  configs: Config[]
  above: () => Level | undefined
}

/** Picks a file's config as an editor does. */
export class Owners {
  private readonly levels = new Map<string, Level | undefined>()
  private readonly buildConfigs: BuildConfigs
  private readonly named: Level | undefined
  private app: { config: Config | undefined } | undefined

  constructor(
    private readonly store: ConfigStore,
    private readonly settings: Settings,
    disk: Disk,
    named: Config[] | undefined,
  ) {
    this.buildConfigs = new BuildConfigs(disk, store.withoutWarnings())
    this.named = named && this.level(named, () => undefined)
  }

  of(file: Path): Owner | undefined {
    if (this.settings.options.tsconfig === false) return undefined
    if (!this.named) return this.search(file, this.levelAt(dirname(file)))
    const owner = this.search(file, this.named)
    if (owner && owner.reason !== 'nearest') return owner
    // Naming the app's config must not give its `@/*` to a package that has its own.
    const { root } = this.settings
    const own = contains(root, file) ? undefined : this.search(file, this.levelAt(dirname(file)))
    if (own && !contains(own.config.folder, root)) return own
    return { config: owner?.config ?? this.named.configs[0], reason: 'named' }
  }

  /**
   * Whether all files of a folder with one extension have the same owner. It reads no config that `of` has not read.
   */
  treatsAlike(folder: Path, owner: Owner | undefined): boolean {
    if (this.settings.options.tsconfig === false) return true
    const configs = (this.named ?? this.levelAt(folder))?.configs ?? []
    if (!owner) return !configs.length
    const isIncludedHere = owner.reason === 'includes' && configs.includes(owner.config)
    return isIncludedHere && configs.every(config => config.treatsAlike(folder))
  }

  /** The app's config. A file outside the root may use its `paths`. */
  ofApp(): Config | undefined {
    if (!this.app) {
      const owners = ['src/index.ts', 'index.ts'].map(name => this.of(join(this.settings.root, name)))
      this.app = { config: owners.find(owner => owner?.config.paths.length)?.config }
    }
    return this.app.config
  }

  /** The nearest config, whatever it includes. Hosts read this one. */
  nearestTo(folder: Path): Config | undefined {
    return this.levelAt(folder)?.configs[0]
  }

  /** Every config in and above a folder, with those that they reference. Each is read only when it is reached. */
  *above(folder: Path): Generator<Config> {
    for (let level = this.levelAt(folder); level; level = level.above()) yield* level.configs
  }

  private search(file: Path, first: Level | undefined): Owner | undefined {
    let fallback: Config | undefined
    for (let level = first; level; level = level.above()) {
      const config = this.includer(file, level.configs)
      const builder = this.builder(file, level, config)
      if (builder) return { config: builder, reason: 'output' }
      // A stylesheet beside `src/**/*.ts` stays with that config, even if a config further up includes everything.
      const merelyIncludes = config && fallback && !config.declaresAliases && !config.counts(file)
      if (config && !merelyIncludes) return { config, reason: 'includes' }
      fallback ??= fallbackAmong(level.configs, file)
    }
    // An `outDir` may be outside its config's folder, so the root's configs are checked too.
    const searchedNamed = first !== undefined && first === this.named
    const rootLevel = searchedNamed ? undefined : this.levelAt(this.settings.root)
    const builder = rootLevel && this.builder(file, rootLevel, undefined)
    if (builder) return { config: builder, reason: 'output' }
    return fallback && { config: fallback, reason: 'nearest' }
  }

  /** The config that built the file. */
  private builder(file: Path, { folder, configs }: Level, includer: Config | undefined): Config | undefined {
    const known = configs.find(config => outputFolderOf(file, config))
    if (!folder || !(isJavaScript(file) || isDeclaration(file))) return known
    const isListedSource = includer?.layers.lists.has('include') && includer.counts(file)
    if (isListedSource && !known) return undefined
    const other = this.buildConfigs.builderOf(file, folder, known)
    const losesAliases = !other?.declaresAliases && configs.some(config => config.declaresAliases)
    return other && !losesAliases ? other : known
  }

  private includer(file: Path, configs: Config[]): Config | undefined {
    const including = configs.filter(config => config.includes(file))
    if (including.length < 2) return including[0]
    const counting = including.filter(config => config.counts(file))
    const candidates = counting.length ? counting : including
    // A project leaves a file to a project that it references.
    const defers = (config: Config): boolean =>
      this.store.referencesOf(config).some(child => candidates.includes(child))
    return candidates.find(config => !defers(config)) ?? candidates[0]
  }

  private levelAt(folder: Path): Level | undefined {
    return memo(this.levels, folder, () => {
      const parent = dirname(folder)
      const isTop = parent === folder || folder.endsWith('/node_modules')
      const above = (): Level | undefined => (isTop ? undefined : this.levelAt(parent))
      const configs = this.store.in(folder)
      return configs.length ? { ...this.level(configs, above), folder } : above()
    })
  }

  private level(configs: Config[], above: Level['above']): Level {
    const withReferences = configs.flatMap(config => [config, ...this.store.referencesOf(config)])
    return { configs: [...new Set(withReferences)], above }
  }
}

/**
 * The owner of a file that no config includes: one that declares aliases, preferably one that would include it as
 * TypeScript.
 */
function fallbackAmong(configs: Config[], file: Path): Config | undefined {
  const declaring = configs.filter(config => config.declaresAliases)
  if (isTypeScript(file)) return declaring[0]
  return declaring.find(config => config.includes(append(file, '.ts'))) ?? declaring[0]
}
