// Spares Rolldown, alone or inside Vite, the calls into JavaScript that could not give an answer.
import type { Session } from '../shared/session.ts'
import { escapeRegExp } from '../../core/disk/text.ts'
import { FROM_APP } from '../../core/sources/outside.ts'
import { hasTrait } from '../../core/versions.ts'

/** `/app/node_modules/kit/index.js` */
const INSTALLED_FILE = /^(?:\/|[A-Za-z]:)[^?]*[/\\]node_modules[/\\]/

/** Only the `alias` option applies inside `node_modules`. The filter is in the form of @rolldown/pluginutils. */
export function resolveIdFilter(session: Session, rolldownVersion: string | undefined): unknown[] | undefined {
  if (!rolldownVersion || !hasTrait('rolldownFiltersByImporter', rolldownVersion) || session.preservesSymlinks)
    return undefined
  const starts = session.unlessBroken(({ alias, settings }) => {
    if (alias.hasExpressions || settings.root.includes('/node_modules')) return undefined
    return [FROM_APP, ...alias.starts]
  })
  if (!starts) return undefined
  const params = { cleanUrl: false }
  const mayMatch = { kind: 'id', pattern: new RegExp(`^(?:${starts.map(escapeRegExp).join('|')})`), params }
  const isInstalled = { kind: 'importerId', pattern: INSTALLED_FILE, params }
  return [{ kind: 'exclude', expr: { kind: 'and', args: [isInstalled, { kind: 'not', expr: mayMatch }] } }]
}
