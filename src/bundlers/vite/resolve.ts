import type { PluginContext } from 'rollup'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Resolved, ResolveOptions } from '../rollup/resolve.ts'
import type { ViteState } from './state.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { deliver, isOurs, isRequire, toId } from '../rollup/resolve.ts'
import { isOpenToBrowser, mayComeFromBrowser } from './access.ts'
import { prebundle } from './optimizer.ts'
import { externalProxyId } from './ssr.ts'
import { environmentOf } from './state.ts'

/** In Vitest a module that does not exist may still be mocked, so its error waits until it is loaded. */
const MISSING = `\0${NAME}:missing:`

export function resolveId(
  context: PluginContext,
  state: ViteState,
  id: string,
  importerId: string | undefined,
  options: ResolveOptions,
): Resolved | Promise<Resolved> {
  const { session, traits, config } = state
  if (id[0] === '\0' || isOurs(options)) return null
  const isServing = config.command === 'serve'
  const environment = environmentOf(context)
  const isSsr = options.ssr ?? environment?.config.consumer === 'server'
  const { proxies, internalNames } = state.issued
  if (isSsr && importerId && proxies.has(importerId)) return null
  if (isSsr && proxies.has(id)) return { id: proxies.get(id)!.id }
  const specifier = (isSsr && internalNames.get(id)) || id
  const importRequest: ImportRequest = {
    specifier,
    importer: session.importerFor(importerId),
    conditions: state.conditions(environment, isSsr, isRequire(options)),
  }
  if (!isServing && !importerId && session.isEntryFile(specifier, config.root)) return null
  // The page must be able to load Vite's client, which shows the error and reloads once the config is mended.
  if (
    isServing &&
    !isSsr &&
    specifier[0] === '/' &&
    !session.unlessBroken(() => session.engine.importer(importRequest.importer))
  )
    return null
  if (isServing && !isSsr && mayComeFromBrowser(state, importerId) && !isOpenToBrowser(state, importRequest))
    return null

  let answer = session.ask(importRequest)
  if (options.custom?.['vite:import-glob'] || (answer?.kind !== 'file' && /[*{]/.test(specifier))) {
    const pattern = session.ask({ ...importRequest, requestType: 'pattern' })
    if (pattern?.kind === 'file')
      return { id: toId(traits, session.pathOf(pattern, importRequest.importer)) + pattern.query }
    if (answer?.kind === 'missing' && !/^[@~#$]/.test(specifier)) answer = undefined
  }
  if (!isServing || !answer) return deliver(context, traits, importRequest, answer, options)

  const special =
    answer.kind === 'package' && isSsr && !options.scan ? externalProxyId(state, environment, answer) : undefined
  if (special) return { id: special }
  return (async () => {
    try {
      return (
        (await prebundle(context, state, answer, options)) ??
        (await deliver(context, traits, importRequest, answer, options))
      )
    } catch (error) {
      if (!(error instanceof AliasError) || error.place) throw error
      // The scan only looks for packages. The miss is reported when the module is served.
      if (options.scan) return { id: specifier, external: true }
      if (!isSsr || !('test' in config)) throw error
      state.issued.misses.set(MISSING + encodeURIComponent(specifier), error.message)
      return { id: MISSING + encodeURIComponent(specifier) }
    }
  })()
}
