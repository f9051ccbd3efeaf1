// Tells Babel's cache, and the caches built on it, about our configs.
import type { LiveEngine } from '../../host/live-engine.ts'
import { createHash } from 'node:crypto'
import { unlessBroken } from '../../common/errors.ts'
import { toNative } from '../../common/paths.ts'
import { reachableImporters } from '../../emit/tables/importers.ts'

const surveyed = new WeakSet<object>()

/**
 * The config files in use, with their text. Babel asks before it names a file, so all configs that the app can reach
 * are read.
 */
export function configsOf(engine: LiveEngine): [path: string, text: string][] {
  engine.catchUp()
  // A broken config is reported by the first file that needs it.
  unlessBroken(() => {
    if (surveyed.has(engine.generation)) return
    surveyed.add(engine.generation)
    reachableImporters(engine)
  })
  return [...engine.consulted.configs].flatMap(([path, text]) => (text === undefined ? [] : [[toNative(path), text]]))
}

const fingerprints = new WeakMap<LiveEngine, { configs: string[]; hash: string }>()

/** A hash of the configs. It is needed once per compiled file, so it is cached while the configs stay the same. */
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
