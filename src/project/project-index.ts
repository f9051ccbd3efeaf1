import type { Manifest } from '../common/manifest.ts'
import type { NativePath, Path } from '../common/paths.ts'
import type { Config } from '../core/index.ts'
import type { PackageManager } from '../host/package-manager.ts'
import type { Skipped } from './files.ts'
import type { Source, StyleSource } from './sources.ts'
import type { ToolConfig } from './tool-configs.ts'
import type { Workspace } from './workspace.ts'
import { AliasError, unlessBroken } from '../common/errors.ts'
import { memo } from '../common/memo.ts'
import { basename, dirname } from '../common/paths.ts'
import { canHoldSpecifiers } from '../edit/find.ts'
import { canHoldStyleSpecifiers } from '../edit/styles.ts'
import { packageManagerOf } from '../host/package-manager.ts'
import { AmbientModules, findAmbientModules } from './ambient.ts'
import { filesUnder } from './files.ts'
import { Gitignore } from './gitignore.ts'
import { membershipIn } from './members.ts'
import { withProgress } from './progress.ts'
import { isBuilt, readSource, readStyleSource } from './sources.ts'
import { findToolConfigs } from './tool-configs.ts'

/** `tsconfig.json`, `jsconfig.app.json`, `base.tsconfig.json` */
const CONFIG_NAME = /(?:^|[.-])[jt]sconfig(?:[.-].*)?\.json$/

/**
 * What a project consists of: its files, packages, configs and sources. Commands ask this, and do no search of their
 * own. The files are listed at once, and the rest is computed at first use.
 */
export class ProjectIndex {
  /** The project's own files, in the order of their names. */
  readonly files: Path[]
  /** The topmost files and folders that `.gitignore` left out. */
  readonly ignored: Path[] = []
  /** What could not be read. The list grows as sources are read. */
  readonly skipped: Skipped[] = []
  readonly gitignore: Gitignore
  private readonly cache = new Map<string, unknown>()

  /** `named` holds the paths that the user gave to a command. They narrow the index. */
  constructor(
    readonly workspace: Workspace,
    private readonly named: readonly NativePath[] = [],
  ) {
    this.gitignore = new Gitignore(workspace.disk, workspace.root)
    const starts = named.length ? named.map(path => workspace.real(path)) : [workspace.root]
    this.files = [...new Set(starts.flatMap(start => this.ownFilesAt(start)))]
  }

  /** The index of everything under the root, whichever paths were named. */
  get whole(): ProjectIndex {
    return this.named.length ? this.once('whole', () => new ProjectIndex(this.workspace)) : this
  }

  /** Every package.json. One that is not valid JSON, such as a template, is left out. */
  get manifests(): Manifest[] {
    const { packages } = this.workspace.engine
    return this.once('manifests', () =>
      this.packageFolders.flatMap(folder => unlessBroken(() => packages.manifest(folder)) ?? []),
    )
  }

  /** The folders of the packages that the root's workspace lists. Any other package.json may be an example or a fixture. */
  get members(): Path[] {
    return this.once('members', () => this.packageFolders.filter(membershipIn(this.workspace)))
  }

  packageManagerOf(folder: Path): PackageManager {
    return packageManagerOf(this.workspace.engine, folder)
  }

  /** The configs of bundlers, test runners and frameworks, as files and as fields of package.json. */
  get toolConfigs(): ToolConfig[] {
    return this.once('toolConfigs', () => findToolConfigs(this.workspace, this))
  }

  /**
   * Every tsconfig and jsconfig, each after those that it extends, even if it owns no source. `more` lists further
   * paths. Broken configs are added to `skipped`.
   */
  configs(more: Path[] = [], skipped: Skipped[] = []): Config[] {
    const { configs } = this.workspace.engine
    const found = new Set<Config>()
    const add = (config: Config | undefined): void => {
      if (!config || found.has(config)) return
      configs.basesOf(config).forEach(add)
      found.add(config)
    }
    for (const path of new Set([...this.files.filter(file => CONFIG_NAME.test(basename(file))), ...more])) {
      try {
        add(configs.get(path))
      } catch (error) {
        if (!(error instanceof AliasError)) throw error
        skipped.push({ file: path, cause: `it is not a valid config (${error.message})` })
      }
    }
    return [...found]
  }

  /**
   * The scripts and components that people wrote, with their imports. They are read one at a time, to keep memory low.
   */
  *sources(): Generator<Source> {
    for (const path of withProgress('Reading', this.files.filter(canHoldSpecifiers))) {
      const source = isBuilt(this.workspace, path) ? undefined : readSource(this.workspace, path, this.skipped)
      if (source) yield source
    }
  }

  /** The stylesheets, and the style blocks of components. A component that cannot be read is recorded by `sources`. */
  *styles(): Generator<StyleSource> {
    for (const path of withProgress('Reading styles', this.files.filter(canHoldStyleSpecifiers))) {
      const skipped = canHoldSpecifiers(path) ? [] : this.skipped
      const source = isBuilt(this.workspace, path) ? undefined : readStyleSource(this.workspace, path, skipped)
      if (source) yield source
    }
  }

  /** Whether a `declare module` in a TypeScript file, generated or not, makes the name exist. */
  declaresModule(name: string): boolean {
    const declared = this.once('ambient', () => new AmbientModules(findAmbientModules(this.workspace, this.whole)))
    return declared.has(name)
  }

  private get packageFolders(): Path[] {
    return this.files.filter(file => basename(file) === 'package.json').map(dirname)
  }

  private ownFilesAt(start: Path): Path[] {
    const { disk, engine } = this.workspace
    if (!disk.exists(start)) throw new AliasError('No such file or folder.', { file: start })
    if (engine.isInstalled(start))
      throw new AliasError("Files in node_modules are not the project's own.", { file: start })
    if (!disk.isFolder(start)) return [start]
    return filesUnder(this.workspace, start, this.skipped, (path, isFolder) => {
      const isIgnored = this.gitignore.matches(path, isFolder)
      if (isIgnored) this.ignored.push(path)
      return !isIgnored
    })
  }

  private once<Value>(key: string, compute: () => Value): Value {
    return memo(this.cache, key, compute) as Value
  }
}
