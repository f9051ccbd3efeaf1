import type { PluginContext } from 'rollup'
import type { Answer } from '../../core/types.ts'
import type { Resolved, ResolveOptions } from '../rollup/resolve.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { ViteState } from './state.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { isCatchAll } from '../../core/decide.ts'
import { looksLikeAlias } from '../../core/specifier.ts'
import { deliver, isOurs, isRequire, toId } from '../rollup/resolve.ts'
import { unlessHostAlias } from '../shared/host-alias.ts'
import { isOpenToBrowser, mayComeFromBrowser } from './access.ts'
import { prebundle } from './optimizer.ts'
import { externalProxyId } from './ssr.ts'
import { environmentOf } from './state.ts'

/** In Vitest a module that does not exist may still be mocked, so its error waits until it is loaded. */
const MISSING = `\0${NAME}:missing:`

/** `pages/*.ts`, `icons/{a,b}.svg` */
const GLOB_SYNTAX = /[*{]/

/** `isBeforeAliases` says that Vite's `resolve.alias` has yet to run, and keeps what is not ours to take from it. */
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
  let importRequest: ImportRequest | undefined = { specifier, importer: session.importerFor(importerId), conditions }
  if (isBeforeAliases) {
    importRequest = unlessHostAlias(session, state.hostAliases, importRequest)
    if (!importRequest?.overridesHostAlias) return null
  }
  if (!isServing && !importerId && session.isEntryFile(specifier, config.root)) return null
  if (isServing && !isSsr && isLeftToServer(state, importRequest, importerId)) return null

  const traits = state.traitsIn(environment)
  let answer = session.ask(importRequest)
  const isPattern = options.custom?.['vite:import-glob'] || (answer?.kind !== 'file' && GLOB_SYNTAX.test(specifier))
  if (isPattern) {
    const pattern = session.ask({ ...importRequest, requestType: 'pattern' })
    if (pattern?.kind === 'file')
      return { id: toId(traits, session.pathOf(pattern, importRequest.importer)) + pattern.query }
    // A glob may name a folder that is not there, and then matches nothing.
    const [absent] = pattern?.kind === 'missing' && !isCatchAll(pattern.rule) ? pattern.targets : []
    if (absent && specifier.includes('*')) return { id: absent.path }
    if (answer?.kind === 'missing' && !looksLikeAlias(specifier)) answer = undefined
  }
  if (!isServing || !answer) return deliver(context, traits, importRequest, answer, options)

  const proxy =
    answer.kind === 'package' && isSsr && !options.scan ? externalProxyId(state, environment, answer) : undefined
  return proxy ? { id: proxy } : serve(context, state, importRequest, answer, options, isSsr)
}

function isLeftToServer(state: ViteState, importRequest: ImportRequest, importerId: string | undefined): boolean {
  const { session } = state
  // The page must be able to load Vite's client, which shows the error and reloads once the config is mended.
  if (
    importRequest.specifier[0] === '/' &&
    !session.unlessBroken(() => session.engine.importer(importRequest.importer))
  )
    return true
  return mayComeFromBrowser(state, importerId) && !isOpenToBrowser(state, importRequest)
}

async function serve(
  context: PluginContext,
  state: ViteState,
  importRequest: ImportRequest,
  answer: Answer,
  options: ResolveOptions,
  isSsr: boolean,
): Promise<Resolved> {
  const traits = state.traitsIn(environmentOf(context))
  try {
    return (
      (await prebundle(context, state, answer, options)) ??
      (await deliver(context, traits, importRequest, answer, options))
    )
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
