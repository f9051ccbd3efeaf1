// For the editor's rule: after an edit to a config, Jest must not reuse files that were compiled with the old aliases.
import { memo } from '../../common/memo.ts'
import { LiveEngine } from '../../host/live-engine.ts'
import { fingerprintOf } from './cache.ts'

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
