import type { PluginContext } from 'rollup'
import type { Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { HookCall, Resolved, ResolveOptions } from '../rollup/resolve.ts'
import type { ViteState } from './state.ts'
import { AliasError, NAME, unlessBroken } from '../../common/errors.ts'
import { GLOB_WILDCARD } from '../../common/patterns.ts'
import { looksLikeAlias } from '../../common/specifier.ts'
import { isCatchAll } from '../../core/index.ts'
import { deliver, isOurs, isRequire, toId } from '../rollup/resolve.ts'
import { unlessHostAlias } from '../shared/host-alias.ts'
import { importerFor, isEntryFile, spelledForId } from '../shared/importers.ts'
import { pathOf } from '../shared/twin.ts'
import { isServableToBrowser, mayComeFromBrowser } from './access.ts'
import { prebundle } from './optimizer.ts'
import { externalProxyId } from './ssr.ts'
import { environmentOf } from './state.ts'

/** The id prefix for a missing module in Vitest. It may still be mocked, so its error waits until it is loaded. */
const MISSING = `\0${NAME}:missing:`

/**
 * Answers Vite's resolve hook. With `isBeforeAliases`, Vite's `resolve.alias` has not run yet, and we take only what
 * overrides it.
 */
export function resolveId(
  context: PluginContext,
  state: ViteState,
  id: string,
  importerId: string | undefined,
  options: ResolveOptions,
  isBeforeAliases = false,
): Resolved | Promise<Resolved> {
  const { session, config } = state
  if (id[0] === '\0' || isOurs(options)) return null
  const isServing = config.command === 'serve'
  const environment = environmentOf(context)
  const isSsr = options.ssr ?? environment?.config.consumer === 'server'
  let specifier = id
  if (isServing && isSsr) {
    const { proxies, internalNames } = state.issued
    if (importerId && proxies.has(importerId)) return null
    if (proxies.has(id)) return { id: proxies.get(id)!.id }
    specifier = internalNames.get(id) ?? id
  }
  const conditions = state.conditions(environment, isSsr, isRequire(options))
  let importRequest: ImportRequest | undefined = {
    specifier,
    importer: importerFor(session.engine, importerId),
    conditions,
  }
  if (isBeforeAliases) {
    importRequest = unlessHostAlias(session, state.hostAliases, importRequest)
    if (!importRequest?.overridesHostAlias) return null
  }
  if (!isServing && !importerId && isEntryFile(session.engine, specifier, config.root)) return null
  if (isServing && !isSsr && isLeftToServer(state, importRequest, importerId)) return null

  const traits = state.traitsIn(environment)
  let answer = session.ask(importRequest)
  const isPattern = options.custom?.['vite:import-glob'] || (answer?.kind !== 'file' && GLOB_WILDCARD.test(specifier))
  if (isPattern) {
    const pattern = session.ask({ ...importRequest, requestType: 'pattern' })
    const idOf = (path: Path): string => toId(traits, spelledForId(session.engine, importerId, path))
    if (pattern?.kind === 'file') return { id: idOf(pathOf(session, pattern, importRequest.importer)) + pattern.query }
    // A glob may name a folder that is not there, and then matches nothing.
    const [absent] = pattern?.kind === 'missing' && !isCatchAll(pattern.rule) ? pattern.targets : []
    if (absent && specifier.includes('*')) return { id: idOf(absent.path) }
    if (answer?.kind === 'missing' && !looksLikeAlias(specifier)) answer = undefined
  }
  const call = { context, importerId, options }
  if (!isServing || !answer) return deliver(call, traits, importRequest, answer)

  const proxy =
    answer.kind === 'package' && isSsr && !options.scan ? externalProxyId(state, environment, answer) : undefined
  return proxy ? { id: proxy } : serve(call, state, importRequest, answer, isSsr)
}

function isLeftToServer(state: ViteState, importRequest: ImportRequest, importerId: string | undefined): boolean {
  const { session } = state
  // With a broken config, the page must still load Vite's client. It shows the error, and reloads once the config is
  // fixed.
  if (importRequest.specifier[0] === '/' && !unlessBroken(() => session.engine.importer(importRequest.importer)))
    return true
  return mayComeFromBrowser(state, importerId) && !isServableToBrowser(state, importRequest)
}

async function serve(
  call: HookCall,
  state: ViteState,
  importRequest: ImportRequest,
  answer: Answer,
  isSsr: boolean,
): Promise<Resolved> {
  const { context, options } = call
  const traits = state.traitsIn(environmentOf(context))
  try {
    return (await prebundle(context, state, answer, options)) ?? (await deliver(call, traits, importRequest, answer))
  } catch (error) {
    const isMiss = error instanceof AliasError && !error.place
    if (!isMiss) throw error
    // The scan only looks for packages. The miss is reported when the module is served.
    if (options.scan) return { id: importRequest.specifier, external: true }
    if (!isSsr || !state.isVitest) throw error
    const id = MISSING + encodeURIComponent(importRequest.specifier)
    state.issued.misses.set(id, error.message)
    return { id }
  }
}
