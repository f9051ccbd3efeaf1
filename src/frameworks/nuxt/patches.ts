import type { Path } from '../../common/paths.ts'
import { hostChanged } from '../../common/errors.ts'
import { isStringList } from '../../common/json.ts'
import { toPath } from '../../common/paths.ts'

/**
 * For the editor's rule: the app and its layers keep Nuxt's aliases, and a workspace package keeps its own.
 * Nuxt 3 lists its layers only in the private option `_layers` (`loadNuxtConfig` in @nuxt/kit, up to 4.7).
 */
export function layerFoldersOf(nuxtOptions: object): Path[] {
  const layers = (nuxtOptions as { _layers?: readonly { cwd?: unknown }[] })._layers?.map(layer => layer.cwd)
  if (!isStringList(layers)) throw hostChanged('Nuxt', 'its options list no layers')
  return layers.map(folder => toPath(folder))
}
