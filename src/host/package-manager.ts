// Detects a project's package manager, and builds its commands. They are printed, never run.
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { ancestors, childOf } from '../common/paths.ts'
import { commandLine } from './shell.ts'

const MANAGERS = {
  pnpm: { markers: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'add', forRunTime: ['-P'], remove: 'remove' },
  yarn: { markers: ['yarn.lock'], add: 'add', forRunTime: [], remove: 'remove' },
  bun: { markers: ['bun.lock', 'bun.lockb'], add: 'add', forRunTime: [], remove: 'remove' },
  npm: { markers: ['package-lock.json'], add: 'install', forRunTime: ['-P'], remove: 'uninstall' },
}

type Name = keyof typeof MANAGERS

export interface PackageManager {
  name: Name
  /** The flag without which the manager refuses to work at the root of a workspace. */
  rootFlags: string[]
}

const NAMES = Object.keys(MANAGERS) as Name[]

/** The manager whose lock file or workspace file is in this folder. */
export function managerMarkedIn({ disk }: Engine, folder: Path): Name | undefined {
  return NAMES.find(name => MANAGERS[name].markers.some(file => disk.exists(childOf(folder, file))))
}

/**
 * The package manager for a folder. The nearest `packageManager` field or lock file decides. Without either it is npm.
 */
export function packageManagerOf(engine: Engine, folder: Path): PackageManager {
  const declaredIn = (above: Path): Name | undefined => {
    const field = String(engine.packages.manifest(above)?.data.packageManager)
    return NAMES.find(name => field.startsWith(`${name}@`))
  }
  for (const above of ancestors(folder)) {
    const name = declaredIn(above) ?? managerMarkedIn(engine, above)
    if (name) return { name, rootFlags: rootFlagsIn(engine, folder, name) }
  }
  return { name: 'npm', rootFlags: [] }
}

function rootFlagsIn({ disk, packages }: Engine, folder: Path, name: Name): string[] {
  if (name === 'pnpm') return disk.exists(childOf(folder, 'pnpm-workspace.yaml')) ? ['-w'] : []
  const { workspaces, packageManager } = packages.manifest(folder)?.data ?? {}
  if (name !== 'yarn' || !workspaces) return []
  // Later versions of Yarn refuse the flag.
  const isYarn1 = packageManager
    ? String(packageManager).startsWith('yarn@1.')
    : !disk.exists(childOf(folder, '.yarnrc.yml'))
  return isYarn1 ? ['-W'] : []
}

/** The command that adds packages. They become development dependencies, unless they are needed at run time. */
export function installCommand({ name, rootFlags }: PackageManager, packages: string[], isForRunTime = false): string {
  const { add, forRunTime } = MANAGERS[name]
  return commandLine([name, add, ...rootFlags, ...(isForRunTime ? forRunTime : ['-D']), ...packages])
}

export const removeCommand = ({ name, rootFlags }: PackageManager, packages: string[]): string =>
  commandLine([name, MANAGERS[name].remove, ...(name === 'yarn' ? rootFlags : []), ...packages])
