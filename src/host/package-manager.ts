// Detects a project's package manager, and builds its commands. They are printed, never run.
import type { Path } from '../common/paths.ts'
import type { Engine } from '../core/index.ts'
import { ancestors, childOf } from '../common/paths.ts'

const MANAGERS = {
  pnpm: { markers: ['pnpm-lock.yaml', 'pnpm-workspace.yaml'], add: 'add', forRunTime: ['-P'], remove: 'remove' },
  yarn: { markers: ['yarn.lock'], add: 'add', forRunTime: [], remove: 'remove' },
  bun: { markers: ['bun.lock', 'bun.lockb'], add: 'add', forRunTime: [], remove: 'remove' },
  npm: { markers: ['package-lock.json'], add: 'install', forRunTime: ['-P'], remove: 'uninstall' },
}

type Name = keyof typeof MANAGERS

export interface PackageManager {
  name: Name
  /** Whether installing in this folder needs the flag `-w`. */
  needsRootFlag: boolean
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
    if (name)
      return { name, needsRootFlag: name === 'pnpm' && engine.disk.exists(childOf(folder, 'pnpm-workspace.yaml')) }
  }
  return { name: 'npm', needsRootFlag: false }
}

/** The command that adds packages. They become development dependencies, unless they are needed at run time. */
export function installCommand(
  { name, needsRootFlag }: PackageManager,
  packages: string[],
  isForRunTime = false,
): string {
  const { add, forRunTime } = MANAGERS[name]
  return [name, add, ...(needsRootFlag ? ['-w'] : []), ...(isForRunTime ? forRunTime : ['-D']), ...packages].join(' ')
}

export const removeCommand = ({ name }: PackageManager, packages: string[]): string =>
  [name, MANAGERS[name].remove, ...packages].join(' ')
