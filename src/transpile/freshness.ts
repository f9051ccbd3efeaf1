// Keeps compiled files up to date when the Babel config is edited while the process runs.
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import type { BabelCore } from './toolchain.ts'
import { memo } from '../common/memo.ts'
import { toNative } from '../common/paths.ts'
import { hasScriptExtension } from '../common/scripts.ts'
import { hasTrait } from '../common/versions.ts'
import { isDeclaredModule } from './compile.ts'
import { findConfigFiles } from './config-files.ts'

const { createRequire } = process.getBuiltinModule('node:module')

/** The compiler options that change what is emitted, such as `jsxFactory` and `experimentalDecorators`. */
const AFFECTS_OUTPUT = /jsx|Decorator|verbatim|preserveValue|useDefine|target|importsNotUsed/

/** The text that each script had when it was loaded. It is process-wide, as Node's cache is. */
const loadedTexts = new Map<string, string>()

export function noteLoadedText(path: Path, { disk }: Engine): void {
  const text = disk.config(path)
  if (text !== undefined && hasScriptExtension(path) && !loadedTexts.has(path)) loadedTexts.set(path, text)
}

export class Freshness {
  /** Whether an edited config could not be reloaded. Results must then not be cached beyond this process. */
  usesStaleConfig = false
  /** The stamp under which each file was last compiled. */
  private readonly stamps = new Map<Path, string>()
  /** The configs and local plugins that Babel reported. */
  private readonly loadedFiles = new Set<Path>()
  private snapshots = new WeakMap<object, { paths: Path[]; hash: string }>()

  constructor(
    private readonly engine: Engine,
    private readonly warn: (message: string) => void,
  ) {}

  /** The paths that a compiled file depends on, whether they exist or not. */
  get configPaths(): Path[] {
    return this.snapshot.paths
  }

  /** Notes that the file is compiled under the current config, and returns a stamp that identifies that config. */
  stamp(file: Path): string {
    const stamp = this.currentStamp(file)
    this.stamps.set(file, stamp)
    return stamp
  }

  /** The files that were compiled under a config that has changed since. */
  outdatedFiles(): Path[] {
    const isOutdated = (file: Path): boolean => {
      try {
        return this.currentStamp(file) !== this.stamps.get(file)
      } catch {
        // Building the file again reports the broken config.
        return true
      }
    }
    return [...this.stamps.keys()].filter(isOutdated)
  }

  /** Records the files that Babel read. */
  noteLoaded(files: Path[]): void {
    for (const path of files) {
      if (this.loadedFiles.has(path)) continue
      this.loadedFiles.add(path)
      this.snapshots = new WeakMap()
      noteLoadedText(path, this.engine)
    }
  }

  /**
   * Makes Babel reload edited configs and plugins, or warns if that is impossible. Node keeps an ES module, and Babel 8
   * any script, until the process ends.
   */
  reloadEdited(babel: BabelCore): void {
    const { disk } = this.engine
    for (const path of this.configPaths) noteLoadedText(path, this.engine)
    const loaded = this.configPaths.filter(path => loadedTexts.has(path) && disk.config(path) !== undefined)
    const edited = loaded.filter(path => disk.config(path) !== loadedTexts.get(path))
    const keepsScripts = hasTrait('babelKeepsScriptConfigs', babel.version)
    const stale = edited.filter(path => keepsScripts || isDeclaredModule(path, this.engine))
    for (const path of edited.filter(path => !stale.includes(path))) {
      loadedTexts.set(path, disk.config(path)!)
      delete createRequire(import.meta.url).cache[toNative(path)]
    }
    if (stale.length && !this.usesStaleConfig)
      this.warn(`${toNative(stale[0])}: Babel cannot load this file a second time. Restart to apply the edit.`)
    this.usesStaleConfig = stale.length > 0
  }

  private currentStamp(file: Path): string {
    const declared = this.engine.importer(file).scope.owner?.config.layers.compilerOptions ?? []
    const options = [...declared].filter(([name]) => AFFECTS_OUTPUT.test(name))
    const values = options.map(([name, { value }]) => [name, value])
    return JSON.stringify([process.env.BABEL_ENV, process.env.NODE_ENV, values, this.snapshot.hash])
  }

  /** The config paths and a hash of their text. An edit to any of them starts a new generation of the engine. */
  private get snapshot(): { paths: Path[]; hash: string } {
    const { disk } = this.engine
    return memo(this.snapshots, this.engine.generation, () => {
      const paths = [...new Set([...findConfigFiles(this.engine).candidates, ...this.loadedFiles])]
      const texts = paths.map(path => disk.config(path)).filter(text => text !== undefined)
      return { paths, hash: process.getBuiltinModule('node:crypto').hash('sha1', JSON.stringify(texts)) }
    })
  }
}
