import type { PluginContext } from 'rollup'
import type { Question } from '../ledger.ts'
import type { Resolved, ResolveOptions } from '../rollup/resolve.ts'
import type { ViteState } from './state.ts'
import { AliasError, NAME } from '../../core/errors.ts'
import { deliver, isOurs, isRequire, toId } from '../rollup/resolve.ts'
import { prebundle } from './optimizer.ts'
import { externalProxyId, isExternalProxy, KEEP_INTERNAL } from './ssr.ts'
import { environmentOf } from './state.ts'

/** In Vitest a module that does not exist may still be mocked, so its error waits until it is loaded. */
export const MISSING = `\0${NAME}:missing:`

export const missingModules = new Map<string, string>()

export function resolveId(context: PluginContext, state: ViteState, id: string, importerId: string | undefined, options: ResolveOptions): Resolved | Promise<Resolved> {
  const { session, dialect, config } = state
  if (id[0] === '\0' || isOurs(options) || isExternalProxy(importerId)) return null
  if (isExternalProxy(id)) return { id }
  const isServing = config.command === 'serve'
  const specifier = isServing && id.startsWith(KEEP_INTERNAL) ? id.slice(KEEP_INTERNAL.length) : id
  const environment = environmentOf(context)
  const isSsr = options.ssr ?? environment?.config.consumer === 'server'
  const question: Question = { specifier, importer: session.importerFor(importerId), conditions: state.conditions(environment, isSsr, isRequire(options)) }
  if (!isServing && !importerId && session.isEntryFile(specifier, config.root)) return null
  // The page must be able to load Vite's client, which shows the error and reloads once the config is mended.
  if (isServing && !isSsr && specifier[0] === '/' && !session.unlessBroken(() => session.engine.importer(question.importer))) return null
  if (isServing && !isSsr && isRefusedRequest(state, question, importerId)) return null

  let answer = session.ask(question)
  if (options.custom?.['vite:import-glob'] || (answer?.kind !== 'file' && /[*{]/.test(specifier))) {
    const pattern = session.ask({ ...question, purpose: 'pattern' })
    if (pattern?.kind === 'file') return { id: toId(dialect, session.pathOf(pattern, question.importer)) + pattern.query }
    if (answer?.kind === 'missing' && !/^[@~#$]/.test(specifier)) answer = undefined
  }
  if (!isServing || !answer) return deliver(context, dialect, question, answer, options)

  const special = answer.kind === 'package' && isSsr && !options.scan ? externalProxyId(state, environment, answer) : undefined
  if (special) return { id: special }
  return (async () => {
    try {
      return await prebundle(context, state, answer, options) ?? await deliver(context, dialect, question, answer, options)
    }
    catch (error) {
      if (!(error instanceof AliasError) || error.place) throw error
      // The scan only looks for packages. The miss is reported when the module is served.
      if (options.scan) return { id: specifier, external: true }
      if (!isSsr || !('test' in config)) throw error
      missingModules.set(MISSING + encodeURIComponent(specifier), error.message)
      return { id: MISSING + encodeURIComponent(specifier) }
    }
  })()
}

/**
 * A URL that a browser asks for comes with no importer, or with `index.html`.
 * Through an alias it may reach only what the server would hand out by its path anyway.
 */
function isRefusedRequest({ session, config }: ViteState, question: Question, importerId: string | undefined): boolean {
  const { disk } = session.engine
  if (importerId && disk.inner(importerId) !== disk.inner(`${config.root}/index.html`)) return false
  if (/(?:^|[/\\])\.\.(?:[/\\]|$)/.test(question.specifier) && question.specifier[0] !== '.') return true
  const answer = session.ask(question)
  if (answer?.kind !== 'file' || !config.server.fs.strict) return false
  const path = disk.inner(answer.path)
  // Vite's check of `?raw` and its like has looked at the URL alone in some versions.
  const isAllowed = config.server.fs.allow.some(folder => `${path}/`.startsWith(`${disk.real(disk.inner(folder))}/`))
  return Boolean(answer.query) && (!isAllowed || Boolean((config as { fsDenyGlob?: (path: string) => boolean }).fsDenyGlob?.(path)))
}
