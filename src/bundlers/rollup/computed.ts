import type { Plugin, PluginContext } from 'rollup'
import type { EditedText } from '../../edit/splice.ts'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../common/errors.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { quotedNames } from '../../edit/quoted-names.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { computedStart, mayComputeAlias, warnOfSkipping } from '../shared/computed.ts'
import { fileOf, INSTALLED_ID } from './ids.ts'

/**
 * `import(`, `new URL (`. Keep it simple: Rolldown compiles this filter itself, and is slow with Unicode classes such
 * as `\s`.
 */
const MAY_CALL = /(?:import|require|URL) ?\(/

export function computedPlugin(sessionOf: (context: PluginContext) => Session): Plugin {
  return {
    name: `${NAME}:computed`,
    transform: {
      order: 'pre',
      filter: { id: { exclude: INSTALLED_ID }, code: MAY_CALL },
      handler(code, id) {
        // Older hosts ignore hook filters.
        if (id.includes('node_modules') || !MAY_CALL.test(code)) return null
        const session = sessionOf(this)
        const file = fileOf(id, session.engine)
        if (!file || !canHoldSpecifiers(file) || !mayComputeAlias(session, quotedNames(code), file)) return null
        const source = { code, file, onSkip: warnOfSkipping(session, file) }
        const rewritten = rewriteImports(source, specifier => computedStart(session, code, specifier, file))
        for (const warning of session.takeWarnings()) this.warn(warning)
        return transformResultOf(rewritten)
      },
    },
  }
}

/** What a `transform` hook returns for an edited text. */
export const transformResultOf = (edited: EditedText | undefined): { code: string; map: string } | null =>
  edited ? { code: edited.code, map: edited.map().toString() } : null
