// This folder works out where a compiler put a project's output. It knows nothing of aliases, or of how configs are read.
import type { Path } from '../common/paths.ts'

/** The parts of a tsconfig that this folder needs. */
export interface Compilation {
  path: Path
  folder: Path
  outDir: Path | undefined
  declarationDir: Path | undefined
  baseUrl: Path | undefined
  rootDirs: Path[]
  paths: { targets: { base: Path; pattern: string }[] }[]
  lists: { files: Path[]; include: Path[] }
  includes: (file: Path) => boolean
  /** Whether TypeScript reads this kind of file. */
  counts: (file: Path) => boolean
  option: (name: string) => unknown
  pathOption: (name: string) => Path | undefined
}
