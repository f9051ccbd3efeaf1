// Finds the app's folder. Next does not tell it to a config, and after `next build apps/site` it is not the working
// directory.
import type { Session } from 'node:inspector'
import { existsSync } from 'node:fs'
import { dirname, isAbsolute, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

const CONFIG_FILES = ['js', 'mjs', 'cjs', 'ts', 'mts'].map(extension => `next.config.${extension}`)

/** `/app/next.config.mjs`, or `/app/next.config.compiled.js`, which is the name under which Next runs a `next.config.ts`. */
const CONFIG_SCRIPT = /[/\\]next\.config\.(?:compiled\.)?[cm]?[jt]s$/

const holdsConfig = (folder: string): boolean => CONFIG_FILES.some(name => existsSync(join(folder, name)))

/** The folder of the config that Next finds for an app: the app's own, or one above it. */
export function configFolderOf(appFolder: string): string | undefined {
  if (holdsConfig(appFolder)) return appFolder
  const parent = dirname(appFolder)
  return parent === appFolder ? undefined : configFolderOf(parent)
}

/** The folder of the `next.config` that is being loaded. `root` is the option of that name. */
export function findConfigFolder(root: string | undefined, mayRunTurbopack: boolean): string | undefined {
  const namedRoot = root && isAbsolute(root) ? root : undefined
  if (namedRoot && holdsConfig(namedRoot)) return namedRoot
  // Next gives the folder to its `webpack` function, so only Turbopack needs this slower search.
  const loaded = mayRunTurbopack ? lastLoadedConfig() : undefined
  const [, script = '.', ...commandLine] = process.argv
  const named = [...commandLine, dirname(script)].map(word => resolve(word)).find(holdsConfig)
  return (loaded && configFolderOf(dirname(loaded))) ?? named ?? configFolderOf(process.cwd()) ?? namedRoot
}

/**
 * The `next.config` that this process loaded last. With `next dev apps/site` or `next({ dir })`, the folder is not
 * among the arguments. But Node's inspector lists every loaded script, in both module systems.
 */
function lastLoadedConfig(): string | undefined {
  if (!process.features.inspector) return undefined
  const session: Session = new (process.getBuiltinModule('node:inspector').Session)()
  let last = { id: -1, url: '' }
  session.on('Debugger.scriptParsed', ({ params: { scriptId, url } }) => {
    if (CONFIG_SCRIPT.test(url) && Number(scriptId) > last.id) last = { id: Number(scriptId), url }
  })
  try {
    session.connect()
    // The inspector reports each script that is already loaded, before this call returns.
    session.post('Debugger.enable')
  } catch {
    // Node's permission model may forbid the inspector. Then the arguments and the working directory decide.
  } finally {
    session.disconnect()
  }
  return last.url.startsWith('file:') ? fileURLToPath(last.url) : last.url || undefined
}
