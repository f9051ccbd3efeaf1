import type { Place, Warning } from '../../core/diagnostics/errors.ts'
import type { System } from '../../core/disk/system.ts'
import type { Flags } from '../commands.ts'
import { Disk } from '../../core/disk/disk.ts'
import { Engine } from '../../core/engine.ts'
import { AliasError, formatPlace, formatWarning, NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { contains, dirname, join, relative } from '../../core/paths.ts'
import { nodeSystem } from '../../core/disk/system.ts'
import { reachableImporters } from '../../emit/tables/importers.ts'
import { note } from '../terminal.ts'

export interface WorkspaceOptions extends Pick<Flags, 'root' | 'project'> {
  system?: System
  /** Tried after TypeScript's, as a host would. */
  fallbackExtensions?: readonly string[]
}

/** Hosts can be told to complete these, and many projects rely on it. */
export const COMPONENT_EXTENSIONS = ['.vue', '.svelte']

export const withoutDotSlash = (path: string): string => (path.startsWith('./') ? path.slice(2) : path)

/** The folder that a command works on. Paths are in the core's spelling. */
export class Workspace {
  readonly root: string
  readonly disk: Disk
  readonly engine: Engine
  private readonly cwd: string
  private readonly engines = new Map<string, Engine>()
  private readonly warningsByText = new Map<string, Warning>()

  constructor(readonly options: WorkspaceOptions) {
    this.disk = new Disk(options.system ?? nodeSystem)
    this.cwd = this.real('.')
    this.root = this.real(options.root ?? '.')
    if (!this.disk.isFolder(this.root))
      throw new AliasError('--root names no folder.', { file: this.disk.native(this.root) })
    this.engine = this.createEngine(this.root, options.project)
    this.disk = this.engine.disk
  }

  /** What the configs read so far have to complain about. */
  get warnings(): Warning[] {
    return [...this.warningsByText.values()]
  }

  /** A package below the root that has options of its own is an app of its own. */
  engineFor(file: string): Engine {
    const folder = dirname(file)
    return memo(this.engines, folder, () => {
      if (folder === this.root || !contains(this.root, folder)) return this.engine
      const hasOwnOptions = this.engine.project.packages.manifest(folder)?.data[NAME] !== undefined
      return hasOwnOptions ? this.createEngine(folder) : this.engineFor(folder)
    })
  }

  /** The file that `--from` names, or one that stands for the sources in a folder. It need not exist. */
  importer(from: string | undefined): string {
    const path = from === undefined ? this.root : this.real(from)
    if (!this.disk.isFolder(path)) return path
    const engine = path === this.root ? this.engine : this.createEngine(path, this.options.project)
    return reachableImporters(engine)[0]
  }

  /** A path from the command line. */
  real(path: string): string {
    return this.disk.real(this.disk.inner(path))
  }

  /** Relative to the working directory, with forward slashes. */
  readonly show = (path: string): string => {
    const inner = this.disk.inner(path)
    return inner === this.cwd ? '.' : withoutDotSlash(relative(this.cwd, inner))
  }

  showPlace(place: Place): string {
    return formatPlace({ ...place, file: this.show(place.file) })
  }

  noteWarnings(): void {
    for (const warning of this.warnings) note(`${this.showPlace(warning)}: ${warning.message}`)
  }

  private createEngine(root: string, project?: string): Engine {
    const { system, fallbackExtensions } = this.options
    const tsconfig = project === undefined ? undefined : this.real(project)
    if (tsconfig) {
      const file = this.disk.isFolder(tsconfig) ? join(tsconfig, 'tsconfig.json') : tsconfig
      if (this.disk.config(file) === undefined) {
        throw new AliasError('--project names no tsconfig.', { file: this.disk.native(tsconfig) })
      }
    }
    const warn = (warning: Warning): void => void this.warningsByText.set(formatWarning(warning), warning)
    return new Engine(tsconfig ? { tsconfig } : {}, { root: this.disk.native(root), system, fallbackExtensions, warn })
  }
}
