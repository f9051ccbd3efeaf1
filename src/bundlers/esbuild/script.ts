import type { BuildOptions, Loader } from 'esbuild'

const fs = process.getBuiltinModule('node:fs')
const { basename } = process.getBuiltinModule('node:path')

export interface Script {
  file: string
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

/** As documented for `resolveExtensions`. */
const DEFAULT_EXTENSIONS = ['.tsx', '.ts', '.jsx', '.js', '.css', '.json']

export const extensionsOf = (options: BuildOptions): string[] => options.resolveExtensions ?? DEFAULT_EXTENSIONS

/** Nothing for a file that esbuild loads as something other than a script, or that is not on the disk. */
export function readScript(file: string, options: BuildOptions): Script | undefined {
  const loader = loaderOf(basename(file), options)
  if (!loader || !Object.values(DEFAULT_LOADERS).includes(loader)) return undefined
  try {
    // esbuild knows no encoding but UTF-8.
    return { file, loader, code: fs.readFileSync(file, 'utf8') }
  } catch {
    // A later plugin may supply the file. Otherwise esbuild reports it.
    return undefined
  }
}

/** The longest extension that has a loader decides, so `.raw.js` comes before `.js`. */
function loaderOf(name: string, options: BuildOptions): Loader | undefined {
  for (let dot = name.indexOf('.'); dot >= 0; dot = name.indexOf('.', dot + 1)) {
    const extension = name.slice(dot)
    const loader = options.loader?.[extension] ?? DEFAULT_LOADERS[extension]
    if (loader) return loader
  }
}
