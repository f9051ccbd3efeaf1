import type { Manifest } from './manifest.ts'
import type { Path } from './paths.ts'

/** One name in a folder. A link is neither a file nor a folder. */
export interface Entry {
  name: string
  isFile: () => boolean
  isDirectory: () => boolean
}

/** The disk as an engine sees it. Results are cached until the engine is told of a change. */
export interface Files {
  /** Whether `include`, `exclude` and `.gitignore` match without regard to case. */
  readonly ignoresCase: boolean
  /** The file's path in the letter case that it has on disk, if the file exists. */
  file: (path: Path) => Path | undefined
  isFolder: (path: Path) => boolean
  /** The same array, until the folder is listed again. */
  entries: (folder: Path) => readonly Entry[]
  /** The entries of a folder whose names start with a text. */
  entriesStartingWith: (folder: Path, start: string) => Entry[]
  /** Whether several names in the folder start with this one, as `a.ts`, `a.web.ts` and `a@2x.png` do. */
  hasVariants: (stem: Path) => boolean
  /** The path with links followed. It need not exist. */
  real: (path: Path) => Path
  /** Like `real`, but cheaper for many files of one folder. */
  realFile: (path: Path) => Path
  /** The text of a config file. Hosts will watch the path, also if the file is absent. */
  config: (path: Path) => string | undefined
  /** The text of a source, if the file exists. It is neither cached nor watched. */
  read: (path: Path) => string | undefined
  /** Whether a file or a folder exists. The answer is neither cached nor watched. */
  exists: (path: Path) => boolean
}

/** package.json files, and where packages are installed. */
export interface Packages {
  manifest: (folder: Path) => Manifest | undefined
  /** The nearest folder that has a package.json. The file is not parsed. */
  scopeOf: (folder: Path) => Path | undefined
  /** The package.json that governs a folder. */
  nearest: (folder: Path) => Manifest | undefined
  /** The folder of the package that an import in `from` gets under this name. Links are not followed. */
  find: (name: string, from: Path) => Path | undefined
}
