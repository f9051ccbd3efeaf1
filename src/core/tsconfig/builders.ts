// Finds the config that built a file.
import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import type { Config } from './config.ts'
import type { ConfigStore } from './store.ts'
import { unlessBroken } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { childOf, contains, lastSegment } from '../../common/paths.ts'
import { isDeclaration, isTypeScript } from '../../common/scripts.ts'

/** `tsconfig.build.json`, `tsconfig.cjs.json`, `tsconfig-esm.json` */
const VARIANT = /^tsconfig[.-].+\.json$/

const isNamedForBuilds = (path: string): boolean => lastSegment(path).includes('build')

/** The config's `outDir` or `declarationDir`, if the file is output in that folder. */
export function outputFolderOf(file: Path, config: Config): Path | undefined {
  const { outDir, declarationDir } = config
  let folder: Path
  if (outDir && contains(outDir, file)) folder = outDir
  else if (declarationDir && contains(declarationDir, file)) folder = declarationDir
  else return undefined
  // Output that is written beside the sources needs no mapping.
  if (contains(folder, config.pathOption('rootDir') ?? config.folder)) return undefined
  const isSource = isTypeScript(file) && !isDeclaration(file) && config.includes(file)
  return isSource ? undefined : folder
}

/** The configs that only `tsc -p` uses. No editor reads them, so they own nothing but their output. */
export class BuildConfigs {
  private readonly byFolder = new Map<string, Config[]>()

  /** `store` must not warn, since most of these configs have nothing to do with this run. */
  constructor(
    private readonly disk: Disk,
    private readonly store: ConfigStore,
  ) {}

  /** The config in `folder` that built the file, if it describes that output better than `known` does. */
  builderOf(file: Path, folder: Path, known: Config | undefined): Config | undefined {
    let best = known
    for (const config of this.in(folder)) {
      const isItsSource = config.counts(file) && config.includes(file)
      if (outputFolderOf(file, config) && !isItsSource && describesBetter(config, best, file)) best = config
    }
    return best === known ? undefined : best
  }

  private in(folder: Path): Config[] {
    return memo(this.byFolder, folder, () => {
      // This bypasses the disk's cache, which would make hosts watch the folder.
      const names = [...(this.disk.reader.list(folder).entries?.keys() ?? [])].filter(name => VARIANT.test(name))
      return names
        .sort((a, b) => Number(isNamedForBuilds(b)) - Number(isNamedForBuilds(a)))
        .flatMap(name => unlessBroken(() => this.store.get(childOf(folder, name))) ?? [])
    })
  }
}

/**
 * Whether a config describes the output better: with a narrower folder, as `dist/cjs` is to `dist`, or with a
 * `rootDir`.
 */
function describesBetter(config: Config, other: Config | undefined, file: Path): boolean {
  if (!other) return true
  const [folder, otherFolder] = [outputFolderOf(file, config)!, outputFolderOf(file, other)!]
  if (folder !== otherFolder) return contains(otherFolder, folder)
  return isNamedForBuilds(config.path) && config.option('rootDir') !== undefined
}
