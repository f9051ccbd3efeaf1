// What Babel does for one outside source, as data. Each bundler's adapter describes its set-up and carries the plan out.
import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { AppConfig, Found } from './app-config.ts'
import type { StandIns } from './config-files.ts'
import type { Setup } from './setup.ts'
import type { BabelCore } from './toolchain.ts'
import type { Transpiler } from './transpiler.ts'
import { toNative } from '../common/paths.ts'
import { foundByHost } from './app-config.ts'
import { loadOptions } from './plugins.ts'

/** A way in which the host compiles files: a loader under a rule, or a Babel plugin with a filter. */
export interface HostRuns<Run> {
  runs: readonly Run[]
  isBabel: (run: Run) => boolean
  /** Whether a run takes the file itself, or would take a file of that name at one of the stand-in paths. */
  reaches: (run: Run, place: 'file' | keyof StandIns) => boolean
}

export interface RunPlan<Run> {
  /**
   * Who runs Babel on the file. `named`: a run that the user set up for this very file, so the stage changes nothing.
   * `host`: the runs that compile the app's own sources. `stage`: the host has no Babel for the app, so the stage does.
   */
  by: 'named' | 'host' | 'stage'
  /** Runs that the app's sources get and this file does not. The file must be given to them. */
  missed: Run[]
  /** Runs that take the file but are meant for dependencies. They must not compile it. */
  dropped: Run[]
}

/**
 * Decides which of the host's runs an outside source gets: those of the app's own sources, unless another run names it.
 */
export function planRuns<Run>(
  { babelOption }: Setup,
  file: Path,
  { runs, isBabel, reaches }: HostRuns<Run>,
): RunPlan<Run> {
  const ofApp = runs.filter(run => reaches(run, 'app'))
  const others = runs.filter(run => !ofApp.includes(run) && reaches(run, 'file'))
  const isForDependencies = (run: Run): boolean =>
    isBabel(run) && reaches(run, 'dependency') && (file.includes('/node_modules/') || reaches(run, 'elsewhere'))
  if (!others.every(isForDependencies)) return { by: 'named', missed: [], dropped: [] }

  const addsBabel = babelOption !== false
  const hostRunsBabel = ofApp.some(isBabel)
  return {
    by: hostRunsBabel ? 'host' : 'stage',
    missed: ofApp.filter(run => !reaches(run, 'file') && (addsBabel || !isBabel(run))),
    dropped: addsBabel && hostRunsBabel ? others : [],
  }
}

/** One run of the host's Babel on the file. */
export interface BabelRun {
  /** The host's copy of Babel and its options, if the host exposes them. */
  host?: { babel: BabelCore; options: Babel.TransformOptions }
  /** Whether the run would have missed the file without us. */
  isAdded?: boolean
  /** Whether the run must apply the options in `transpile.babel`. */
  takesOwnOptions: boolean
}

export interface ConfigPlan {
  /** The config that the run finds by itself. */
  found: Found
  /** The app's config, to use instead of what the run finds. Undefined if the run needs no help. */
  handOver?: AppConfig
  /** Whether the app's config has a plugin whose output is wrong under any other file name. */
  needsRealName: boolean
}

/** Decides which config a run of the host's Babel must use for an outside source. */
export async function planConfig(
  transpiler: Transpiler,
  file: Path,
  { host, isAdded, takesOwnOptions }: BabelRun,
): Promise<ConfigPlan> {
  const config = await transpiler.appConfig(file, host)
  const babel = host?.babel ?? transpiler.setup.toolchain.babel()
  const found = await foundByHost(babel, file, transpiler.engine, host?.options ?? {})
  const lacksNothing = found === 'own' || (found === 'app' && !isAdded && !config?.hasCoverage)
  const handOver = takesOwnOptions || !lacksNothing ? config : undefined
  return { found, handOver, needsRealName: found !== 'own' && config?.needsRealName === true }
}

/** Whether the `overrides` of the app's presets give a file other plugins than they give a made-up path. */
export async function presetsTellApart(transpiler: Transpiler, file: Path, standIn: Path): Promise<boolean> {
  const config = await transpiler.appConfig(file)
  if (!config?.options.presets?.length) return false
  const pluginsAt = async (path: Path): Promise<unknown> => {
    const { plugins } = await loadOptions(transpiler.setup.toolchain.babel(), {
      ...config.options,
      filename: toNative(path),
    })
    return plugins.map(({ key, options }) => [key, options])
  }
  return !process.getBuiltinModule('node:util').isDeepStrictEqual(await pluginsAt(file), await pluginsAt(standIn))
}
