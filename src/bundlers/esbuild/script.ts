import type { BuildOptions, Loader } from 'esbuild'
import type { NativePath, Path } from '../../common/paths.ts'
import { basename, toPath } from '../../common/paths.ts'

const fs = process.getBuiltinModule('node:fs')
const { dirname: nativeDirname } = process.getBuiltinModule('node:path')

export interface Script {
  /** The path as esbuild writes it. */
  id: NativePath
  file: Path
  /** The folder as esbuild writes it. */
  resolveDir: NativePath
  code: string
  loader: Loader
}

const DEFAULT_LOADERS: Record<string, Loader> = {
  '.js': 'js',
  '.mjs': 'js',
  '.cjs': 'js',
  '.jsx': 'jsx',
  '.ts': 'ts',
  '.mts': 'ts',
  '.cts': 'ts',
  '.tsx': 'tsx',
}

/** The documented default of `resolveExtensions`. */
const DEFAULT_EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json']

export const extensionsOf = (options: BuildOptions): string[] => options.resolveExtensions ?? DEFAULT_EXTENSIONS

/** Reads a script. Returns undefined if the file is not on the disk, or if esbuild does not load it as a script. */
export function readScript(id: NativePath, options: BuildOptions): Script | undefined {
  const file = toPath(id)
  const loader = loaderOf(basename(file), options)
  if (!loader || !Object.values(DEFAULT_LOADERS).includes(loader)) return undefined
  try {
    // esbuild reads every file as UTF-8.
    return { id, file, resolveDir: nativeDirname(id), loader, code: fs.readFileSync(id, 'utf8') }
  } catch {
    // A later plugin may supply the file. Otherwise esbuild reports it.
    return undefined
  }
}

/** The loader for a file name. The longest extension that has a loader wins, so `.raw.js` comes before `.js`. */
function loaderOf(name: string, options: BuildOptions): Loader | undefined {
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
    const extension = name.slice(dot)
    const loader = options.loader?.[extension] ?? DEFAULT_LOADERS[extension]
    if (loader) return loader
  }
}
