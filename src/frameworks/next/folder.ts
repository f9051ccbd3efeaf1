// Next does not tell a config which app it is loaded for, and after `next build apps/site` that is not the working directory.
import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { dirname, isAbsolute, join, resolve } from 'node:path'

const CONFIG_FILES = ['js', 'mjs', 'cjs', 'ts', 'mts'].map(extension => `next.config.${extension}`)

const holdsConfig = (folder: string): boolean => CONFIG_FILES.some(name => existsSync(join(folder, name)))

/** The folder of the config that Next finds for an app: the app's own, or one above it. */
export function configFolderOf(appFolder: string): string | undefined {
  if (holdsConfig(appFolder)) return appFolder
  const parent = dirname(appFolder)
  return parent === appFolder ? undefined : configFolderOf(parent)
}

/** The folder of the `next.config` that is being loaded. `root` is the option of that name. */
export function findConfigFolder(root: string | undefined): string | undefined {
  const namedRoot = root && isAbsolute(root) ? root : undefined
  if (namedRoot && holdsConfig(namedRoot)) return namedRoot
  const [, script = '.', ...ownArguments] = process.argv
  // `next dev` loads the config in a child process, which it gives no arguments.
  const isDevServer = process.send !== undefined && process.env.TURBOPACK !== undefined && !ownArguments.length
  const commandLine = isDevServer ? argumentsOfParent() : ownArguments
  const customServerFolder = dirname(script)
  const named = [...commandLine, customServerFolder].map(word => resolve(word)).find(holdsConfig)
  return named ?? configFolderOf(process.cwd()) ?? namedRoot
}

/** None on Windows, which has neither way to ask. */
function argumentsOfParent(): string[] {
  try {
    const words =
      process.platform === 'linux'
        ? readFileSync(`/proc/${process.ppid}/cmdline`, 'utf8').split('\0')
        : execFileSync('ps', ['-o', 'args=', '-p', String(process.ppid)], { encoding: 'utf8', stdio: 'pipe' })
            .trim()
            .split(' ')
    return words.filter(Boolean)
  } catch {
    return []
  }
}
