import type { Plugin, PluginContext, SourceMapInput } from 'rollup'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { splice } from '../../edit/splice.ts'
import { computedEdits, mayComputeAlias } from '../shared/computed.ts'
import { quotedNames } from '../shared/quoted-names.ts'
import { specifiersToRewrite } from '../shared/source-specifiers.ts'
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
        // Older hosts know no filters.
        if (id.includes('node_modules') || !MAY_CALL.test(code)) return null
        const session = sessionOf(this)
        const file = fileOf(id, session.engine)
        if (!file || !canHoldSpecifiers(file) || !mayComputeAlias(session, quotedNames(code), file)) return null
        const edits = computedEdits(session, code, specifiersToRewrite(session, code, file), file)
        for (const warning of session.takeWarnings()) this.warn(warning)
        const spliced = edits.length ? splice(code, edits) : undefined
        return spliced
          ? { code: spliced.toString(), map: spliced.generateMap({ hires: 'boundary' }) as SourceMapInput }
          : null
      },
    },
  }
}
