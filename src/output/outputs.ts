import type { Files, Packages } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Compilation } from './compilation.ts'
import type { BuiltImport } from './layout-by-names.ts'
import { memo } from '../common/memo.ts'
import { append, contains, move, withoutSlash } from '../common/paths.ts'
import { DECLARATION_ENDING, isTypeScript } from '../common/scripts.ts'
import { LayoutByNames } from './layout-by-names.ts'
import { mirroredRoot, possibleRoots } from './layout-by-sources.ts'
import { foldersWithScripts, isPresent, isScriptPresent } from './output-folder.ts'
import { commonSourceFolder } from './source-folders.ts'

const statedRoot = (config: Compilation): Path | undefined =>
  config.pathOption('rootDir') ?? (config.option('composite') ? config.folder : undefined)

const moveIfInside = (source: Path, root: Path, outDir: Path): Path | undefined =>
  contains(root, source) ? move(source, root, outDir) : undefined

/** Maps a config's sources to its `outDir`, and back. */
export class Outputs<Config extends Compilation> {
  private readonly layouts = new Map<string, Layout>()

  constructor(
    private readonly disk: Files,
    private readonly packages: Packages,
    private readonly referencesOf: (config: Config) => Config[],
  ) {}

  /** Forgets the layouts. They are read from the disk, so call this whenever files are added or removed. */
  clear(): void {
    this.layouts.clear()
  }

  /** Where `source` is emitted, for an importer that `config` emitted into `outDir`. */
  emitted(source: Path, config: Config, outDir: Path, from?: BuiltImport): Path | undefined {
    if (contains(outDir, source) || source.slice(config.folder.length).includes('/node_modules/')) return undefined
    const asTypeScript = isTypeScript(source) ? source : append(withoutSlash(source), '.ts')
    for (const project of this.referencesOf(config)) {
      const folder = outDir === config.outDir ? project.outDir : (project.declarationDir ?? project.outDir)
      if (folder && project.includes(asTypeScript)) return this.layoutOf(project, folder).emitted(source)
    }
    return this.layoutOf(config, outDir).emitted(source, from)
  }

  /** The paths where the source of `output` may be, best first. */
  sources(output: Path, config: Compilation): Path[] {
    const outDir = [config.declarationDir, config.outDir].find(folder => folder && contains(folder, output))
    if (!outDir) return []
    const stated = statedRoot(config)
    const roots = new Set(stated ? [stated] : [this.layoutOf(config, outDir).root(), config.folder])
    return [...roots].map(root => move(output, outDir, root).replace(DECLARATION_ENDING, '.$1js') as Path)
  }

  private layoutOf(config: Compilation, outDir: Path): Layout {
    return memo(this.layouts, `${config.path}\0${outDir}`, () => new Layout(this.disk, this.packages, config, outDir))
  }
}

/**
 * How one output folder mirrors its sources. Without `rootDir`, TypeScript 5 starts at the folder common to all
 * sources, 6 at the config's folder, and SWC and Babel at their command line's. So we look at the output itself.
 */
class Layout {
  private readonly byNames: LayoutByNames
  /** The mirrored root, by the importer's folder. */
  private readonly mirroredRoots = new Map<string | undefined, Path | undefined>()
  private possibleRoots: Path[] | undefined
  private commonRoot: Path | undefined

  constructor(
    private readonly disk: Files,
    packages: Packages,
    private readonly config: Compilation,
    private readonly outDir: Path,
  ) {
    this.byNames = new LayoutByNames(disk, packages, config, outDir)
  }

  emitted(source: Path, from?: BuiltImport): Path | undefined {
    const { disk, config, outDir } = this
    const root = statedRoot(config)
    if (!root) return this.byEvidence(source, from)
    const stated = moveIfInside(source, root, outDir)
    if (!stated || isPresent(disk, stated)) return stated
    // SWC and Babel do not read `rootDir`.
    const shown = this.byEvidence(source, from)
    return shown && isPresent(disk, shown) ? shown : stated
  }

  root(): Path {
    return this.mirroredRoot() ?? this.expectedRoot()
  }

  private byEvidence(source: Path, from: BuiltImport | undefined): Path | undefined {
    const { disk, outDir } = this
    const mirrored = this.mirroredRoot(from?.folder)
    if (mirrored) return moveIfInside(source, mirrored, outDir)
    const isBuilt = !foldersWithScripts(disk, outDir).next().done
    if (isBuilt && !isScriptPresent(disk, source)) return this.byNames.emitted(source, from)
    return moveIfInside(source, this.expectedRoot(), outDir)
  }

  private mirroredRoot(importerFolder?: Path): Path | undefined {
    const { disk, config, outDir } = this
    return memo(this.mirroredRoots, importerFolder, () => {
      this.possibleRoots ??= possibleRoots(disk, config, outDir)
      return mirroredRoot(disk, config, outDir, this.possibleRoots, importerFolder)
    })
  }

  /** The root that tsc would use, for sources that are not in the output yet. */
  private expectedRoot(): Path {
    const common = (this.commonRoot ??= commonSourceFolder(this.disk, this.config))
    return this.byNames.rootThatKeeps(common) ?? common
  }
}
