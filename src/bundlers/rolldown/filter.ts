// A hook filter for Rolldown, alone or inside Vite. It saves the calls into JavaScript that could not give an answer.
import type { Session } from '../shared/session.ts'
import { unlessBroken } from '../../common/errors.ts'
import { escapeRegExp } from '../../common/text.ts'
import { hasTrait } from '../../common/versions.ts'
import { FROM_APP, patternsOf } from '../../core/index.ts'

/** `/app/node_modules/kit/index.js` */
const INSTALLED_FILE = /^(?:\/|[A-Za-z]:)[^?]*[/\\]node_modules[/\\]/

/**
 * A filter that skips importers in `node_modules`, where only the `alias` option applies. Its format is that of
 * @rolldown/pluginutils.
 */
export function resolveIdFilter(session: Session, rolldownVersion: string | undefined): unknown[] | undefined {
  if (!rolldownVersion || !hasTrait('rolldownFiltersByImporter', rolldownVersion) || session.preservesSymlinks)
    return undefined
  const starts = unlessBroken(() => {
    const {
      optionRules: { alias },
      root,
    } = session.engine
    if (alias.some(rule => rule.isExpression) || root.includes('/node_modules')) return undefined
    return [FROM_APP, ...alias.flatMap(patternsOf).map(pattern => pattern.split('*')[0])]
  })
  if (!starts) return undefined
  const params = { cleanUrl: false }
  const mayMatch = { kind: 'id', pattern: new RegExp(`^(?:${starts.map(escapeRegExp).join('|')})`), params }
  const isInstalled = { kind: 'importerId', pattern: INSTALLED_FILE, params }
  return [{ kind: 'exclude', expr: { kind: 'and', args: [isInstalled, { kind: 'not', expr: mayMatch }] } }]
}
