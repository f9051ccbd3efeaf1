// Vite resolves stylesheets, `new URL()` and the imports inside pre-bundled packages with resolvers that call no plugin.
import type { Alias, ResolvedConfig } from 'vite'
import type { Purpose } from '../../core/purposes.ts'
import type { Question } from '../ledger.ts'
import type { ViteState } from './state.ts'
import { purposeOfStylesheet } from '../../core/purposes.ts'
import { toId } from '../rollup/resolve.ts'

type CreateResolver = ResolvedConfig['createResolver']
type ResolverOptions = NonNullable<Parameters<CreateResolver>[0]>
type HostResolve = (id: string, importer: string | undefined) => Promise<string | undefined>

function purposeOf({ extensions, preferRelative }: ResolverOptions = {}): Purpose | undefined {
  return purposeOfStylesheet(extensions?.[0] ?? '') ?? (preferRelative ? 'url' : undefined)
}

async function resolveAsset({ session, dialect }: ViteState, question: Question, importerId: string | undefined, byHost: HostResolve): Promise<string | undefined> {
  const { specifier, importer, purpose } = question
  const answer = session.ask(question)
  if (answer?.kind === 'external') return purpose ? undefined : answer.url
  if (answer?.kind === 'file') {
    const path = toId(dialect, session.pathOf(answer, importer)) + answer.query
    return await byHost(path, importerId) ?? path
  }
  const found = answer?.kind === 'package'
    ? await byHost(answer.request + answer.query, toId(dialect, session.engine.disk.native(`${answer.from}/*`)))
    : await byHost(specifier, importerId)
  // A name that could be a plain path may still be found in Sass's load paths, or on the server at run time.
  if (!found && answer && purpose && /^[@~#$]/.test(specifier) && !/[*{]/.test(specifier)) throw session.miss(question)
  return found
}

export function teachAssetResolvers(state: ViteState, config: ResolvedConfig): void {
  const { session } = state
  const createHostResolver = config.createResolver.bind(config)
  const createResolver: CreateResolver = (options) => {
    const hostResolver = createHostResolver(options)
    const purpose = purposeOf(options)
    return async (specifier, importerId, aliasOnly, ssr = false) => {
      const byHost: HostResolve = (id, importer) => hostResolver(id, importer, aliasOnly, ssr)
      if (aliasOnly || await hostResolver(specifier, importerId, true, ssr)) return byHost(specifier, importerId)
      const conditions = purpose && purpose !== 'url' ? ['style', purpose] : state.conditions(undefined, ssr, options?.isRequire ?? false)
      return resolveAsset(state, { specifier, importer: session.importerFor(importerId), conditions, purpose }, importerId, byHost)
    }
  }
  Object.assign(config, { createResolver })

  // Environments other than these two bypass `createResolver`, and read only their list of aliases.
  for (const [name, { resolve }] of Object.entries(config.environments ?? {})) {
    if (name === 'client' || name === 'ssr' || name === '__vitest__') continue
    const entry: Alias = {
      find: /^(?=[^./\0])/,
      replacement: '',
      customResolver(specifier, importerId) {
        const importer = session.importerFor(importerId)
        const purpose = purposeOfStylesheet(importer) ?? 'url'
        const answer = session.ask({ specifier, importer, conditions: ['style', purpose], purpose })
        return answer?.kind === 'file' ? toId(state.dialect, session.pathOf(answer, importer)) + answer.query : null
      },
    }
    Object.assign(resolve, { alias: [...config.resolve.alias, entry] })
  }
}
