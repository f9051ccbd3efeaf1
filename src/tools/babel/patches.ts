// For the editor's rule: after an edit to a config, Jest must not reuse files that were compiled with the old aliases.
import { memo } from '../../common/memo.ts'
import { LiveEngine } from '../../host/live-engine.ts'
import { fingerprintOf } from './cache.ts'

/**
 * Adds our configs to babel-jest's cache key. Versions 29 and 30 hash `JSON.stringify(babelOptions.options)` before any
 * plugin runs (`getCacheKeyFromConfig` in src/index.ts), and have no hook. That JSON includes our plugin's function, so
 * its `toJSON` gets into the key.
 */
export function joinJestCacheKey(plugin: object): void {
  // Each worker must get the same key, so this avoids the shared engine, whose configs depend on the files that it has
  // seen.
  const engines = new Map<string, LiveEngine>()
  const toJSON = (): string => fingerprintOf(memo(engines, process.cwd(), () => new LiveEngine({}, { warn() {} })))
  Object.defineProperty(plugin, 'toJSON', { value: toJSON })
}
