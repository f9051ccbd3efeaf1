// Finds the root and the options for one run under the hook.
import type { HostConfig, Options } from '../../core/index.ts'
import { AliasError, NAME, unlessBroken } from '../../common/errors.ts'
import { ancestors, toNative, toPath } from '../../common/paths.ts'
import { Engine, nodeSystem } from '../../core/index.ts'
import { flags } from './flags.ts'

const { resolve } = process.getBuiltinModule('node:path')

const TSCONFIG_VARIABLE = 'UNPLUGIN_ALIASES_TSCONFIG'

/** The root and the options. They are plain data, since they are sent to other threads. */
export interface Setup {
  root: string
  options: Options
  /** The config that is named to Vitest, if it started this process. */
  tsconfig?: HostConfig
}

/** Reads the setup. `loader` is the file that loaded the hook, if Node says which. */
export function readSetup(loader: string | undefined): Setup {
  const isPreloaded = flags.some(flag => flag.includes(`${NAME}/register`))
  const program = isPreloaded ? undefined : (loader ?? process.argv[1])
  // A broken package.json is reported by the first lookup that needs it.
  const ownRoot = program && unlessBroken(() => rootOfProgram(program))
  return { root: ownRoot || process.cwd(), options: optionsFromEnvironment() }
}

/** The program's package, if that has options and the working directory's has none. */
function rootOfProgram(program: string): string | undefined {
  const { disk, packages } = new Engine({ tsconfig: false }, { warn() {} })
  if (packages.nearest(disk.real(toPath('.')))?.data[NAME] !== undefined) return undefined
  for (const folder of ancestors(disk.real(toPath(program)))) {
    const manifest = packages.manifest(folder)?.data
    if (manifest?.[NAME] !== undefined) return toNative(folder)
    // A package.json with no name may only be there to set `type`.
    if (manifest?.name) return undefined
  }
}

function optionsFromEnvironment(): Options {
  const written = process.env[TSCONFIG_VARIABLE]
  if (!written) return {}
  const tsconfig = resolve(written)
  if (nodeSystem.stat(tsconfig)) return { tsconfig }
  throw new AliasError(
    `${TSCONFIG_VARIABLE} names ${JSON.stringify(written)}, which cannot be found from ${process.cwd()}.`,
  )
}
