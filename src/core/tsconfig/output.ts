import type { Disk } from '../disk/disk.ts'
import type { Packages } from '../disk/packages.ts'
import type { Config } from './config.ts'
import type { BuiltImport } from './layout-by-names.ts'
import type { ConfigStore } from './store.ts'
import { memo } from '../memo.ts'
import { contains, move, withoutSlash } from '../paths.ts'
import { isTypeScript } from '../scripts.ts'
import { LayoutByNames } from './layout-by-names.ts'
import { mirroredRoot, possibleRoots } from './layout-by-sources.ts'
import { foldersWithScripts, isPresent, isScriptPresent } from './output-folder.ts'
import { commonSourceFolder } from './source-folders.ts'

/** `.d.ts`, `.d.mts` */
const DECLARATION_ENDING = /\.d\.([cm]?)ts$/

const statedRoot = (config: Config): string | undefined =>
  config.pathOption('rootDir') ?? (config.option('composite') ? config.folder : undefined)

const moveIfInside = (source: string, root: string, outDir: string): string | undefined =>
  contains(root, source) ? move(source, root, outDir) : undefined

/** Where a config's sources land in its `outDir`, and back. */
export class Outputs {
  private readonly layouts = new Map<string, Layout>()

  constructor(
    private readonly disk: Disk,
    private readonly store: ConfigStore,
  ) {}

  /** The layout of an `outDir` is read off the disk, so it is dropped whenever files come or go. */
  clear(): void {
    this.layouts.clear()
  }

  /** Where `source` is emitted, for an importer that `config` emitted into `outDir`. */
  emitted(source: string, config: Config, outDir: string, from?: BuiltImport): string | undefined {
    if (contains(outDir, source) || source.slice(config.folder.length).includes('/node_modules/')) return undefined
    const asTypeScript = isTypeScript(source) ? source : `${withoutSlash(source)}.ts`
    for (const project of this.store.referencesOf(config)) {
      const folder = outDir === config.outDir ? project.outDir : (project.declarationDir ?? project.outDir)
      if (folder && project.includes(asTypeScript)) return this.layoutOf(project, folder).emitted(source)
    }
    return this.layoutOf(config, outDir).emitted(source, from)
  }

  /** Where the source of `output` may lie, best first. */
  sources(output: string, config: Config): string[] {
    const outDir = [config.declarationDir, config.outDir].find(folder => folder && contains(folder, output))
    if (!outDir) return []
    const stated = statedRoot(config)
    const roots = new Set(stated ? [stated] : [this.layoutOf(config, outDir).root(), config.folder])
    return [...roots].map(root => move(output, outDir, root).replace(DECLARATION_ENDING, '.$1js'))
  }

  private layoutOf(config: Config, outDir: string): Layout {
    return memo(
      this.layouts,
      `${config.path}\0${outDir}`,
      () => new Layout(this.disk, this.store.packages, config, outDir),
    )
  }
}

/**
 * How one output folder mirrors its sources. Without `rootDir`, TypeScript 5 starts at the folder common to all that it
 * compiled and 6 at the config's, while SWC and Babel go by their command line. So the output itself is asked.
 */
class Layout {
  private readonly byNames: LayoutByNames
  /** By the importer's folder. */
  private readonly mirroredRoots = new Map<string | undefined, string | undefined>()
  private possibleRoots: string[] | undefined
  private commonRoot: string | undefined

  constructor(
    private readonly disk: Disk,
    packages: Packages,
    private readonly config: Config,
    private readonly outDir: string,
  ) {
    this.byNames = new LayoutByNames(disk, packages, config, outDir)
  }

  emitted(source: string, from?: BuiltImport): string | undefined {
    const { disk, config, outDir } = this
    const root = statedRoot(config)
    if (!root) return this.byEvidence(source, from)
    const stated = moveIfInside(source, root, outDir)
    if (!stated || isPresent(disk, stated)) return stated
    // SWC and Babel do not read `rootDir`.
    const shown = this.byEvidence(source, from)
    return shown && isPresent(disk, shown) ? shown : stated
  }

  root(): string {
    return this.mirroredRoot() ?? this.expectedRoot()
  }

  private byEvidence(source: string, from: BuiltImport | undefined): string | undefined {
    const { disk, outDir } = this
    const mirrored = this.mirroredRoot(from?.folder)
    if (mirrored) return moveIfInside(source, mirrored, outDir)
    const isBuilt = !foldersWithScripts(disk, outDir).next().done
    if (isBuilt && !isScriptPresent(disk, source)) return this.byNames.emitted(source, from)
    return moveIfInside(source, this.expectedRoot(), outDir)
  }

  private mirroredRoot(importerFolder?: string): string | undefined {
    const { disk, config, outDir } = this
    return memo(this.mirroredRoots, importerFolder, () => {
      this.possibleRoots ??= possibleRoots(disk, config, outDir)
      return mirroredRoot(disk, config, outDir, this.possibleRoots, importerFolder)
    })
  }

  /** What tsc would take, for sources that the output does not mirror yet. */
  private expectedRoot(): string {
    const common = (this.commonRoot ??= commonSourceFolder(this.disk, this.config))
    return this.byNames.rootThatKeeps(common) ?? common
  }
}
