import type { Options } from '../../core/options/options.ts'
import { Engine } from '../../core/engine.ts'
import { resolveFrom } from '../../core/paths.ts'

export interface TurbopackConfig {
  root?: string
  resolveAlias?: Record<string, unknown>
  rules?: Record<string, unknown>
}

export interface NextProject {
  engine: Engine
  /** The user's, with the config that `typescript.tsconfigPath` names. */
  options: Options
  /** The folder of `next.config`, real and in the core's spelling. */
  folder: string
  /** The tsconfig that Next reads by itself. */
  ownConfig: string | undefined
  version: string
}

/** Taken for Next's version where it is not installed. */
const NEWEST = '999'

export function nextProject(nativeFolder: string, given: Options, tsconfigPath: string | undefined): NextProject {
  const engineOfGiven = new Engine(given, { root: nativeFolder })
  const { disk, project } = engineOfGiven
  const folder = disk.real(disk.inner(nativeFolder))
  const named = tsconfigPath ? resolveFrom(folder, tsconfigPath) : undefined
  const followsNamed = named && project.settings.options.tsconfig === undefined && disk.config(named) !== undefined
  const options = followsNamed ? { ...given, tsconfig: disk.native(named) } : given
  const installed = project.packages.find('next', folder)
  const version = installed && project.packages.manifest(installed)?.data.version
  return {
    engine: followsNamed ? new Engine(options, { root: nativeFolder }) : engineOfGiven,
    options,
    folder,
    ownConfig: named ?? project.configs.in(folder)[0]?.path,
    version: typeof version === 'string' ? version : NEWEST,
  }
}
