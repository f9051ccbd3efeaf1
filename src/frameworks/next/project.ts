import type { Path } from '../../common/paths.ts'
import type { Options } from '../../core/index.ts'
import { resolveFrom, toNative, toPath } from '../../common/paths.ts'
import { Engine } from '../../core/index.ts'

export interface TurbopackConfig {
  root?: string
  resolveAlias?: Record<string, unknown>
  rules?: Record<string, unknown>
}

export interface NextProject {
  engine: Engine
  /** The user's options, plus the config that `typescript.tsconfigPath` names. */
  options: Options
  /** The folder of `next.config`, with links followed. */
  folder: Path
  /** The tsconfig that Next reads by itself. */
  ownConfig: Path | undefined
  version: string
}

/** The version to assume if Next is not installed. */
const NEWEST = '999'

export function nextProject(nativeFolder: string, given: Options, tsconfigPath: string | undefined): NextProject {
  const engineOfGiven = new Engine(given, { root: nativeFolder })
  const { disk } = engineOfGiven
  const folder = disk.real(toPath(nativeFolder))
  const named = tsconfigPath ? resolveFrom(folder, tsconfigPath) : undefined
  const followsNamed = named && engineOfGiven.options.tsconfig === undefined && disk.config(named) !== undefined
  const options = followsNamed ? { ...given, tsconfig: toNative(named) } : given
  const installed = engineOfGiven.packages.find('next', folder)
  const version = installed && engineOfGiven.packages.manifest(installed)?.data.version
  return {
    engine: followsNamed ? new Engine(options, { root: nativeFolder }) : engineOfGiven,
    options,
    folder,
    ownConfig: named ?? engineOfGiven.configs.in(folder)[0]?.path,
    version: typeof version === 'string' ? version : NEWEST,
  }
}
