// For the relative twin. Vite resolves stylesheets, `new URL()` and the imports inside pre-bundled packages with
// resolvers that call no plugin (`createIdResolver` in idResolver.ts of Vite 8.4). Only two deprecated features reach
// those resolvers: `createResolver` and `customResolver`.
import type { PluginContext } from 'rollup'
import type { Alias, ResolvedConfig } from 'vite'
import type { Answer, RequestType } from '../../../core/index.ts'
import type { ImportRequest } from '../../../host/import-request.ts'
import type { ViteState } from '../state.ts'
import { basename, dirname } from '../../../common/paths.ts'
import { GLOB_WILDCARD } from '../../../common/patterns.ts'
import { escapeRegExp } from '../../../common/text.ts'
import { requestTypeOfStylesheet, styleConditions } from '../../../core/index.ts'
import { canOnlyBeAlias } from '../../../edit/style-aliases.ts'
import { isInstalledName } from '../../../host/import-request.ts'
import { negotiate, runAsync } from '../../../host/negotiate.ts'
import { spelledForApp } from '../../../host/spelling.ts'
import { standInImporter, toId } from '../../rollup/resolve.ts'
import { unlessHostAlias } from '../../shared/host-alias.ts'
import { fileIdOf, importerFor } from '../../shared/importers.ts'
import { mayBeOwnFragment } from '../../shared/sass-fragments.ts'
import { pathOf, twinOf } from '../../shared/twin.ts'

type HostResolve = (id: string, importer: string | undefined) => Promise<string | undefined>

/** `@/a` and `a`, but not `./a`, `/a` or a virtual id. */
const BARE_NAME = /^(?=[^./\0])/

/** The request type for each stand-in importer, as used by Vite's Less plugin and by @tailwindcss/vite 4.3. */
const STAND_INS = new Map<string, RequestType>([
  ['*', 'less'],
  ['__placeholder__.ts', 'css'],
])

const ourEntries = new WeakSet<Alias>()

/** Adds aliases to the resolvers that come from `config.createResolver`. Their options say what they are for. */
export function wrapCreateResolver(state: ViteState): void {
  const { config, session } = state
  const createHostResolver = config.createResolver.bind(config)
  const createResolver: ResolvedConfig['createResolver'] = (options = {}) => {
    const hostResolver = createHostResolver(options)
    const isForUrls = options.preferRelative
    const requestType = requestTypeOfStylesheet(options.extensions?.[0] ?? '') ?? (isForUrls ? 'url' : undefined)
    return async (specifier, importerId, aliasOnly, ssr = false) => {
      if (requestType === 'sass' && mayBeOwnFragment(session.engine, specifier)) return undefined
      const byHost: HostResolve = (id, importer) =>
        asDecided(state, id, importer, () => hostResolver(id, importer, aliasOnly, ssr))
      const conditions = state.conditions(undefined, ssr, options.isRequire ?? false)
      const request = unlessHostAlias(
        session,
        state.hostAliases,
        requestOf(state, specifier, importerId, requestType, conditions),
      )
      // The caller asks again, without `aliasOnly`.
      if (aliasOnly && request?.overridesHostAlias) return undefined
      const answer = request && !aliasOnly ? session.ask(request) : undefined
      return request && answer ? deliver(state, request, answer, byHost) : byHost(specifier, importerId)
    }
  }
  Object.assign(config, { createResolver })
}

/**
 * Adds aliases to the other internal resolvers: those for `url()` and for the user's own environments. They read only
 * the list of aliases, at their first use. We add our entries late, so that the main resolver keeps its list and stays
 * native.
 */
export function addCustomResolvers(state: ViteState): void {
  const { config } = state
  // Vite 5 has no environments.
  for (const { resolve } of Object.values(config.environments ?? { only: config })) {
    const { alias = config.resolve.alias } = resolve as { alias?: Alias[] }
    if (alias.some(entry => ourEntries.has(entry))) continue
    const guarded = alias.flatMap(entry => (mayRepeatApp(state, entry) ? [guardOf(state, entry), entry] : entry))
    Object.assign(resolve, { alias: [...guarded, aliasEntry(state, BARE_NAME, async () => null)] })
  }
}

function mayRepeatApp({ hostAliases }: ViteState, { find, customResolver }: Alias): boolean {
  return !customResolver && hostAliases.some(({ key }) => key === find)
}

/**
 * An entry to put before one of the user's. Vite applies only the first match, so it applies the user's entry if we
 * have no answer.
 */
function guardOf(state: ViteState, { find, replacement }: Alias): Alias {
  const pattern = typeof find === 'string' ? new RegExp(`^${escapeRegExp(find)}(?=/|$)`) : find
  return aliasEntry(state, pattern, async (specifier, byHost, importerId) => {
    const id =
      typeof find === 'string' ? replacement + specifier.slice(find.length) : specifier.replace(find, replacement)
    return (await byHost(id, importerId)) ?? id
  })
}

function aliasEntry(
  state: ViteState,
  find: RegExp,
  otherwise: (specifier: string, byHost: HostResolve, importerId: string | undefined) => Promise<string | null>,
): Alias {
  async function customResolver(
    this: PluginContext,
    specifier: string,
    importerId: string | undefined,
  ): Promise<string | null> {
    const byHost: HostResolve = async (id, from) => (await this.resolve(id, from, { skipSelf: true }))?.id
    const isDecided = state.decided.includes(keyOf(specifier, importerId))
    const found = isDecided ? undefined : askForUnknownUse(state, specifier, importerId)
    if (!found) return otherwise(specifier, byHost, importerId)
    return (await deliver(state, found.request, found.answer, byHost)) ?? null
  }
  const entry = { find, replacement: '$&', customResolver } as unknown as Alias
  ourEntries.add(entry)
  return entry
}

/** Asks the core when only the importer hints at the request type. */
function askForUnknownUse(
  state: ViteState,
  specifier: string,
  importerId: string | undefined,
): { request: ImportRequest; answer: Answer } | undefined {
  const { session } = state
  const importer = importerFor(session.engine, importerId)
  const language = requestTypeOfStylesheet(fileIdOf(importerId) ?? '')
  const isPackageScript = !language && session.engine.importer(importer).scope.installed
  const likely = language ?? STAND_INS.get(basename(importer)) ?? 'url'
  const requestTypes = isPackageScript ? [undefined] : [...new Set<RequestType>([likely, language ?? 'url'])]
  const found = requestTypes.flatMap(requestType => {
    const asked = requestOf(state, specifier, importerId, requestType, state.conditions(undefined, false, false))
    const request = unlessHostAlias(session, state.hostAliases, asked)
    const answer = request && session.ask(request)
    return request && answer ? { request, answer } : []
  })
  return found.find(({ answer }) => answer.kind !== 'missing') ?? found[0]
}

function requestOf(
  { session }: ViteState,
  specifier: string,
  importerId: string | undefined,
  requestType: RequestType | undefined,
  scriptConditions: readonly string[],
): ImportRequest {
  const conditions = requestType && requestType !== 'url' ? styleConditions(requestType) : scriptConditions
  return { specifier, importer: importerFor(session.engine, importerId), requestType, conditions }
}

async function deliver(
  { session, traits }: ViteState,
  request: ImportRequest,
  answer: Answer,
  byHost: HostResolve,
): Promise<string | undefined> {
  const { specifier, importer, requestType } = request
  if (answer.kind === 'external') return requestType ? undefined : answer.url
  const outcome = await runAsync(negotiate<string>(session, request, answer), async offer => {
    const folder = spelledForApp(session.engine, offer.kind === 'package' ? offer.from : dirname(importer))
    const found = await byHost(twinOf(session, offer, importer) + offer.query, standInImporter(traits, folder))
    return found ? { found, file: session.engine.splitId(found)[0] } : {}
  })
  if (outcome.kind === 'found') return outcome.found
  if (outcome.kind === 'refused') return toId(traits, pathOf(session, outcome.answer, importer)) + outcome.answer.query
  const isSureMiss = requestType && canOnlyBeAlias(specifier) && !GLOB_WILDCARD.test(specifier)
  if (isSureMiss && !isInstalledName(session.engine, request)) throw session.miss(request)
}

const keyOf = (id: string, importer: string | undefined): string => `${id}\0${importer}`

/**
 * Marks a request as answered while the host resolves it. The host's resolver holds our entries too, and no rule may
 * apply twice.
 */
async function asDecided<Result>(
  { decided }: ViteState,
  id: string,
  importer: string | undefined,
  resolve: () => Promise<Result>,
): Promise<Result> {
  const key = keyOf(id, importer)
  decided.push(key)
  try {
    return await resolve()
  } finally {
    decided.splice(decided.indexOf(key), 1)
  }
}
