// What Babel's cache, and the caches built on it, must know of the configs.
import { createHash } from 'node:crypto'
import { unlessBroken } from '../../core/diagnostics/errors.ts'
import { LiveEngine } from '../../core/live-engine.ts'
import { memo } from '../../core/memo.ts'
import { reachableImporters } from '../../emit/tables/importers.ts'

const surveyed = new WeakSet<object>()

/** The config files in use, with their text. Babel asks before it names a file, so all that the app can reach are read. */
export function configsOf(engine: LiveEngine): [path: string, text: string][] {
  engine.catchUp()
  // A broken config is reported by the first file that needs it.
  unlessBroken(() => {
    if (surveyed.has(engine.project)) return
    surveyed.add(engine.project)
    reachableImporters(engine)
  })
  return [...engine.disk.configs].flatMap(([path, text]) =>
    text === undefined ? [] : [[engine.disk.native(path), text]],
  )
}

const fingerprints = new WeakMap<LiveEngine, { configs: string[]; hash: string }>()

/** Asked once per compiled file, so the hash is kept while the configs are the same. */
export function fingerprintOf(engine: LiveEngine): string {
  const files = configsOf(engine)
  const configs = files.flat()
  const known = fingerprints.get(engine)
  if (known?.configs.length === configs.length && known.configs.every((text, index) => text === configs[index]))
    return known.hash
  const hash = createHash('sha256').update(JSON.stringify(files.sort())).digest('hex').slice(0, 16)
  fingerprints.set(engine, { configs, hash })
  return hash
}

/**
 * babel-jest 29 and 30 hash `JSON.stringify(babelOptions.options)` before any plugin runs (`getCacheKeyFromConfig` in
 * src/index.ts), and offer a plugin no hook. That JSON holds the plugin's function, so its `toJSON` gets into the key.
 */
export function joinJestCacheKey(plugin: object): void {
  // Not the shared engine, whose configs depend on the files that it has seen: each worker must get the same key.
  const engines = new Map<string, LiveEngine>()
  const toJSON = (): string => fingerprintOf(memo(engines, process.cwd(), () => new LiveEngine({}, { warn() {} })))
  Object.defineProperty(plugin, 'toJSON', { value: toJSON })
}
