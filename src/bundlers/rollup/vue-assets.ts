import type { PluginContext, TransformResult } from 'rollup'
import type { StyleResolver } from '../../edit/style-aliases.ts'
import { importerFor } from '../shared/importers.ts'
import { TEMPLATE_ASSET, withTildes } from '../shared/vue-assets.ts'
import { transformResultOf } from './computed.ts'

/** `Card.vue`, `card.html?vue&type=template` */
const OF_VUE = /[.?]vue(?:$|[?&])/

interface Transform {
  filter: { id: RegExp; code: RegExp }
  handler: (this: PluginContext, code: string, id: string) => TransformResult
}

/** The `transform` hook for a template's `~`. It must run after Vue's plugin. */
export function tildeTransform(resolverOf: (context: PluginContext) => StyleResolver): Transform {
  return {
    filter: { id: OF_VUE, code: TEMPLATE_ASSET },
    handler(code, id) {
      // Older hosts ignore hook filters.
      if (!OF_VUE.test(id)) return null
      const resolver = resolverOf(this)
      return transformResultOf(withTildes(resolver, code, importerFor(resolver.engine, id)))
    },
  }
}
