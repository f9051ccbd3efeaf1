import type { Disk } from '../disk/disk.ts'
import type { Config } from './config.ts'
import type { ConfigStore } from './store.ts'
import { memo } from '../memo.ts'
import { ancestors, commonFolder, contains, dirname, move, resolveFrom, withoutSlash, withSlash } from '../paths.ts'
import { isDeclaration } from '../scripts.ts'

/** Where a config's sources land in its `outDir`, and back. */
export class Outputs {
  private readonly rootDirs = new Map<string, string>()

  constructor(
    private readonly disk: Disk,
    private readonly store: ConfigStore,
  ) {}

  /** The layout of an `outDir` is read off the disk, so it is dropped whenever files come or go. */
  clear(): void {
    this.rootDirs.clear()
  }

  /** Where `source` is emitted, for an importer that `config` emitted into `outDir`. */
  emitted(source: string, config: Config, outDir: string): string | undefined {
    if (contains(outDir, source) || source.slice(config.folder.length).includes('/node_modules/')) return undefined
    for (const project of this.store.referencesOf(config)) {
      const folder = outDir === config.outDir ? project.outDir : (project.declarationDir ?? project.outDir)
      if (folder && project.includes(/\.tsx?$/.test(source) ? source : `${withoutSlash(source)}.ts`))
        return this.moved(source, project, folder)
    }
    return this.moved(source, config, outDir)
  }

  /** Where the source of `output` may lie, best first. */
  sources(output: string, config: Config): string[] {
    const outDir = [config.declarationDir, config.outDir].find(folder => folder && contains(folder, output))
    if (!outDir) return []
    const rootDirs = new Set([this.rootDir(config, outDir), config.pathOption('rootDir') ?? config.folder])
    return [...rootDirs].map(rootDir => move(output, outDir, rootDir).replace(/\.d\.([cm]?)ts$/, '.$1js'))
  }

  private moved(source: string, config: Config, outDir: string): string | undefined {
    const rootDir = this.rootDir(config, outDir)
    return contains(rootDir, source) ? move(source, rootDir, outDir) : undefined
  }

  // Without `rootDir`, TypeScript 5 starts at the folder common to all that it compiled, and 6 at the config's.
  // The output shows which: the farthest start under which the sources' folder appears in it.
  private rootDir(config: Config, outDir: string): string {
    return (
      config.pathOption('rootDir') ??
      (config.option('composite')
        ? config.folder
        : memo(this.rootDirs, `${config.path}\0${outDir}`, () => {
            const common = this.sourceFolder(config)
            const appears = (start: string): boolean =>
              this.disk.isFolder(move(common, start, outDir)) && !this.disk.isFolder(move(common, start, common))
            return [...ancestors(common)].slice(1).findLast(appears) ?? common
          }))
    )
  }

  private sourceFolder(config: Config): string {
    const { files, include } = config.lists
    const starts = include.map(pattern => (/[*?]|\.\w+$/.test(pattern) ? dirname(pattern.split(/[*?]/)[0]) : pattern))
    const found = [
      ...files.filter(file => !isDeclaration(file)).map(dirname),
      ...starts.flatMap(start => this.foldersWithSources(start, config)),
    ]
    // A deployment may hold the output and the config, but no sources.
    const targets = config.paths
      .flatMap(entry => entry.targets)
      .map(({ base, pattern }) => dirname(resolveFrom(base, pattern.split('*')[0] + '_')))
    const guessed = starts.some(start => start !== config.folder)
      ? starts
      : targets.filter(folder => contains(config.folder, folder))
    return commonFolder(found) ?? commonFolder(guessed) ?? config.folder
  }

  /** The topmost ones only. */
  private foldersWithSources(folder: string, config: Config): string[] {
    const entries = [...this.disk.entries(folder)].map(entry => ({ entry, path: withSlash(folder) + entry.name }))
    if (
      entries.some(
        ({ entry, path }) => entry.isFile() && config.counts(path) && !isDeclaration(path) && config.includes(path),
      )
    )
      return [folder]
    return entries
      .filter(({ entry, path }) => entry.isDirectory() && entry.name[0] !== '.' && path !== config.outDir)
      .flatMap(({ path }) => this.foldersWithSources(path, config))
  }
}
