// Vite resolves stylesheets, `new URL()` and the imports inside pre-bundled packages with resolvers that call no plugin.
import type { PluginContext } from 'rollup'
import type { Alias, Plugin, ResolvedConfig } from 'vite'
import type { RequestType } from '../../core/request-types.ts'
import type { ViteState } from './state.ts'
import type { ViteStates } from './states.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { requestTypeOfStylesheet } from '../../core/request-types.ts'
import { matchesHostAlias } from '../shared/host-alias.ts'
import { standInImporter, toId } from '../rollup/resolve.ts'

type CreateResolver = ResolvedConfig['createResolver']
type HostResolve = (id: string, importer: string | undefined) => Promise<string | undefined>

interface Request {
  specifier: string
  importerId: string | undefined
  requestType: RequestType | undefined
  /** For a script. */
  conditions: readonly string[]
}

/** `undefined` when no rule matches. */
function resolveAsset(
  { session, traits }: ViteState,
  { specifier, importerId, requestType, conditions }: Request,
  byHost: HostResolve,
): Promise<string | undefined> | undefined {
  const importer = session.importerFor(importerId)
  const importRequest = {
    specifier,
    importer,
    requestType,
    conditions: requestType && requestType !== 'url' ? ['style', requestType] : conditions,
  }
  const answer = session.ask(importRequest)
  if (!answer) return undefined
  if (answer.kind === 'external') return Promise.resolve(requestType ? undefined : answer.url)
  if (answer.kind === 'file') {
    const path = toId(traits, session.pathOf(answer, importer)) + answer.query
    return byHost(path, importerId).then(found => found ?? path)
  }
  const lookup =
    answer.kind === 'package'
      ? byHost(answer.request + answer.query, standInImporter(traits, answer.from))
      : byHost(specifier, importerId)
  return lookup.then(found => {
    // A name that could be a plain path may still be found in Sass's load paths, or on the server at run time. `#id` is an SVG reference.
    if (!found && requestType && /^(?:[@~$]|#.*\/)/.test(specifier) && !/[*{]/.test(specifier))
      throw session.miss(importRequest)
    return found
  })
}

/** Serves the resolvers that Vite and other plugins make after the config is resolved, which say what they are for. */
function teachAssetResolvers(state: ViteState): void {
  const { config } = state
  const { alias } = config.resolve
  const isUsersOwn = (specifier: string): boolean =>
    alias.some(({ find }) =>
      typeof find === 'string' ? matchesHostAlias([find], specifier) : specifier.search(find) >= 0,
    )
  const createHostResolver = config.createResolver.bind(config)
  const createResolver: CreateResolver = (options = {}) => {
    const hostResolver = createHostResolver(options)
    const requestType =
      requestTypeOfStylesheet(options.extensions?.[0] ?? '') ?? (options.preferRelative ? 'url' : undefined)
    return async (specifier, importerId, aliasOnly, ssr = false) => {
      const byHost: HostResolve = async (id, importer) => {
        const key = `${id}\0${importer}`
        state.decided.push(key)
        return hostResolver(id, importer, aliasOnly, ssr).finally(() =>
          state.decided.splice(state.decided.indexOf(key), 1),
        )
      }
      const request = {
        specifier,
        importerId,
        requestType,
        conditions: state.conditions(undefined, ssr, options.isRequire ?? false),
      }
      return (
        (aliasOnly || isUsersOwn(specifier) ? undefined : resolveAsset(state, request, byHost)) ??
        byHost(specifier, importerId)
      )
    }
  }
  Object.assign(config, { createResolver })
}

/**
 * Serves the rest: `url()`, and environments of the user's own. Those resolvers read only the list of aliases, at their first use.
 * The entry is added this late so that the main resolver, which already has its list, stays native.
 */
function addCatchAllAlias(state: ViteState): void {
  const { config, session } = state
  const entry = {
    find: /^(?=[^./\0])/,
    replacement: '',
    customResolver(this: PluginContext, specifier: string, importerId: string | undefined) {
      if (state.decided.includes(`${specifier}\0${importerId}`)) return null
      const importer = session.importerFor(importerId)
      const isScript = session.engine.importer(importer).scope.installed && !requestTypeOfStylesheet(importer)
      const request = {
        specifier,
        importerId,
        requestType: isScript ? undefined : (requestTypeOfStylesheet(importer) ?? 'url'),
        conditions: state.conditions(undefined, false, false),
      }
      return (
        resolveAsset(state, request, async (id, from) => (await this.resolve(id, from, { skipSelf: true }))?.id) ?? null
      )
    },
  } as unknown as Alias
  // Vite 5 has no environments.
  for (const { resolve } of Object.values(config.environments ?? { only: config })) {
    const { alias = config.resolve.alias } = resolve as { alias?: Alias[] }
    if (!alias.some(({ find }) => String(find) === String(entry.find)))
      Object.assign(resolve, { alias: [...alias, entry] })
  }
}

export function stylePlugins(states: ViteStates): Plugin[] {
  return [
    {
      name: `${NAME}:styles`,
      enforce: 'pre',
      configResolved: {
        order: 'pre',
        handler(config) {
          if (!config.isWorker) teachAssetResolvers(states.ofConfig(config))
        },
      },
      configureServer: server => addCatchAllAlias(states.ofConfig(server.config)),
      buildStart() {
        addCatchAllAlias(states.of(this))
      },
    },
  ]
}
