import type { Place, Warning } from '../common/errors.ts'
import type { Files } from '../common/files.ts'
import type { NativePath, Path } from '../common/paths.ts'
import type { System } from '../core/index.ts'
import { AliasError, formatPlace, formatWarning, NAME } from '../common/errors.ts'
import { memo } from '../common/memo.ts'
import { contains, dirname, join, showFrom, toNative, toPath } from '../common/paths.ts'
import { Engine, nodeSystem } from '../core/index.ts'
import { reachableImporters } from '../emit/tables/importers.ts'

export interface WorkspaceOptions {
  /** The flags `--root` and `--project`. */
  root?: NativePath
  project?: NativePath
  system?: System
  /** Extensions to try after TypeScript's, as a host would. */
  fallbackExtensions?: readonly string[]
}

/** Hosts can be configured to add these extensions, and many projects rely on that. */
export const COMPONENT_EXTENSIONS = ['.vue', '.svelte']

/** The folder that a command works on.  */
export class Workspace {
  readonly root: Path
  readonly system: System
  readonly disk: Files
  readonly engine: Engine
  private readonly cwd: Path
  private readonly engines = new Map<string, Engine>()
  private readonly warningsByText = new Map<string, Warning>()

  constructor(readonly options: WorkspaceOptions) {
    this.system = options.system ?? nodeSystem
    // The root must be known before the real engine is created. This engine reads no config.
    this.disk = new Engine({}, { system: this.system }).disk
    this.cwd = this.real('.')
    this.root = this.real(options.root ?? '.')
    if (!this.disk.isFolder(this.root))
      throw new AliasError('The folder given to --root does not exist.', { file: this.root })
    this.engine = this.createEngine(this.root, options.project)
    this.disk = this.engine.disk
  }

  /** The warnings about the configs that were read so far. */
  get warnings(): Warning[] {
    return [...this.warningsByText.values()]
  }

  /**
   * The engine for a file. A package inside the root that has its own options is a separate app, with its own engine.
   */
  engineFor(file: Path): Engine {
    const folder = dirname(file)
    return memo(this.engines, folder, () => {
      if (folder === this.root || !contains(this.root, folder)) return this.engine
      const hasOwnOptions = this.engine.packages.manifest(folder)?.data[NAME] !== undefined
      return hasOwnOptions ? this.createEngine(folder) : this.engineFor(folder)
    })
  }

  /** The file that `--from` names, or a sample importer for a folder. It need not exist. */
  importer(from: string | undefined): Path {
    const path = from === undefined ? this.root : this.real(from)
    if (!this.disk.isFolder(path)) return path
    const engine = path === this.root ? this.engine : this.createEngine(path, this.options.project)
    return reachableImporters(engine)[0]
  }

  /** Converts a path from the command line, and follows links. */
  real(path: NativePath): Path {
    return this.disk.real(toPath(path))
  }

  /** A path for a message: relative to the working directory, with forward slashes. */
  readonly show = (path: Path): string => showFrom(this.cwd, path)

  showPlace(place: Place): string {
    return formatPlace(place, this.show)
  }

  private createEngine(root: Path, project?: string): Engine {
    const { system, fallbackExtensions } = this.options
    const tsconfig = project === undefined ? undefined : this.real(project)
    if (tsconfig) {
      const file = this.disk.isFolder(tsconfig) ? join(tsconfig, 'tsconfig.json') : tsconfig
      if (this.disk.config(file) === undefined) {
        throw new AliasError('The tsconfig given to --project does not exist.', { file: tsconfig })
      }
    }
    const warn = (warning: Warning): void => void this.warningsByText.set(formatWarning(warning), warning)
    return new Engine(tsconfig ? { tsconfig: toNative(tsconfig) } : {}, {
      root: toNative(root),
      system,
      fallbackExtensions,
      warn,
    })
  }
}
