import type { Plugin, PluginContext, SourceMapInput } from 'rollup'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { canHoldSpecifiers, findSpecifiersIfValid } from '../../edit/find.ts'
import { splice } from '../../edit/splice.ts'
import { computedEdits, MAY_COMPUTE } from '../shared/computed.ts'
import { fileOf } from './ids.ts'

/** `/app/node_modules/kit/index.js` */
const INSTALLED = /\/node_modules\//
/** `import(`, `new URL (`. Kept simple: Rolldown compiles the filter itself, slowly where it has Unicode classes such as `\s`. */
const MAY_CALL = /(?:import|require|URL) ?\(/

export function computedPlugin(sessionOf: (context: PluginContext) => Session): Plugin {
  return {
    name: `${NAME}:computed`,
    transform: {
      order: 'pre',
      filter: { id: { exclude: INSTALLED }, code: MAY_CALL },
      handler(code, id) {
        const file = fileOf(id)
        if (!file || !canHoldSpecifiers(file) || id.includes('node_modules') || !MAY_COMPUTE.test(code)) return null
        const edits = computedEdits(sessionOf(this), code, findSpecifiersIfValid(code, file), file)
        const spliced = edits.length ? splice(code, edits) : undefined
        return spliced
          ? { code: spliced.toString(), map: spliced.generateMap({ hires: 'boundary' }) as SourceMapInput }
          : null
      },
    },
  }
}
