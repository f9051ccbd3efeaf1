// Works out the layout of an output on the machine that built it, by finding the folder whose sources it mirrors.
import type { Files } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import type { Compilation } from './compilation.ts'
import { ancestors, childOf, contains, move } from '../common/paths.ts'
import { foldersWithScripts, scriptsIn, withoutScriptEnding } from './output-folder.ts'
import { aliasedFolders, commonSourceFolder, includedFolders, isSourceOf, subfolders } from './source-folders.ts'

/** The number of matching names that settles a layout. A single match, such as `index`, may be chance. */
const CONVINCING_MATCHES = 2

const SOURCE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs']

/**
 * The folders that a compiler may have started at. tsc takes one above all its sources, and SWC and Babel the one that
 * they are given.
 */
export function possibleRoots(disk: Files, config: Compilation, outDir: Path): Path[] {
  const named = [config.folder, ...includedFolders(config), ...aliasedFolders(config), commonSourceFolder(disk, config)]
  const near = [...new Set(named)].flatMap(folder => [...ancestors(folder), ...subfolders(disk, folder)])
  return [...new Set(near)].filter(folder => !contains(outDir, folder))
}

/**
 * Picks the root that has the most sources for the output's scripts, one folder at a time. The importer's folder goes
 * first, since the others may be left over from a build with another layout.
 */
export function mirroredRoot(
  disk: Files,
  config: Compilation,
  outDir: Path,
  roots: Path[],
  importerFolder?: Path,
): Path | undefined {
  let remaining = roots
  let scriptCount = 0
  let matchCount = 0
  for (const folder of foldersWithScripts(disk, outDir, importerFolder)) {
    const scripts = scriptsIn(disk, folder)
    const counts = remaining.map(root => {
      const sourceFolder = move(folder, outDir, root)
      return contains(outDir, sourceFolder) ? 0 : countSources(disk, config, sourceFolder, scripts)
    })
    const most = Math.max(...counts)
    remaining = remaining.filter((_, index) => counts[index] === most)
    scriptCount += scripts.length
    matchCount += most
    if (remaining.length === 1 && matchCount >= CONVINCING_MATCHES) return remaining[0]
  }
  const explainsHalf = matchCount > 0 && matchCount * 2 >= scriptCount
  return remaining.length === 1 && explainsHalf ? remaining[0] : undefined
}

function countSources(disk: Files, config: Compilation, folder: Path, scripts: string[]): number {
  // This avoids listing folders far above the project, which a host would then watch.
  const mayBeIncluded = (script: string): boolean =>
    SOURCE_EXTENSIONS.some(ending => config.includes(childOf(folder, script + ending)))
  if (!scripts.some(mayBeIncluded)) return 0
  const sources = disk.entries(folder).filter(({ name }) => isSourceOf(config, childOf(folder, name)))
  const names = new Set(sources.map(({ name }) => withoutScriptEnding(name)))
  return scripts.filter(script => names.has(script)).length
}
