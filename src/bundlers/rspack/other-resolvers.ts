// Resolutions that Rspack makes without the module factory, whose hook we tap.
import type { Compiler } from '@rspack/core'
import type { Session } from '../shared/session.ts'
import { isObject } from '../../core/disk/json.ts'
import { IMPORT } from '../../core/engine.ts'
import { resolvePrefix } from '../shared/computed.ts'
import { hostAliasesOf, unlessHostAlias } from '../shared/host-alias.ts'
import { offersFor } from '../shared/offers.ts'
import { requestOf } from '../webpack/requests.ts'

type Done = (error: unknown, file?: unknown) => void
type Resolve = (folder: string, request: string, done?: Done) => Promise<unknown> | void

interface ExternalData {
  contextInfo?: { issuer?: string }
  getResolve?: (options?: object) => Resolve
}

/** Teaches the aliases to the `getResolve` that an externals function is given. */
export function teachExternals(compiler: Compiler, session: Session): void {
  const withAliases = (byHost: Resolve, issuer: string | undefined): Resolve => {
    const resolve = async (folder: string, specifier: string): Promise<unknown> => {
      const asked = { specifier, importer: session.importerIn(folder, issuer), conditions: IMPORT }
      const importRequest = unlessHostAlias(session, hostAliasesOf(compiler.options.resolve.alias), asked)
      const answer = importRequest && session.ask(importRequest)
      if (!answer || answer.kind === 'external') return byHost(folder, specifier)
      for (const offer of offersFor(session, importRequest, answer)) {
        const found = await byHost(offer.folder ?? folder, requestOf(offer))?.catch(() => undefined)
        if (found) return found
      }
      throw session.miss(importRequest)
    }
    return (folder, specifier, done) => {
      const result = resolve(folder, specifier)
      return done ? void result.then(file => done(null, file), done) : result
    }
  }
  const teach = (external: unknown): unknown => {
    if (typeof external !== 'function') return external
    const taught = (data: ExternalData, ...rest: unknown[]): unknown => {
      const { getResolve, contextInfo } = data
      return external(
        {
          ...data,
          getResolve: getResolve && ((options?: object) => withAliases(getResolve(options), contextInfo?.issuer)),
        },
        ...rest,
      )
    }
    // Rspack tells by the number of parameters whether to wait for a callback.
    return Object.defineProperty(taught, 'length', { value: external.length })
  }
  const { externals } = compiler.options
  if (externals)
    compiler.options.externals = (
      Array.isArray(externals) ? externals.map(teach) : teach(externals)
    ) as typeof externals
}

/** Module Federation resolves what it shares natively, from the root. Only `resolve.alias` reaches that far. */
export function aliasSharedModules(compiler: Compiler, session: Session): void {
  const importer = session.fileIn(compiler.options.context ?? '.')
  const { disk } = session.engine
  const entries = compiler.options.plugins.flatMap(sharedRequestsOf).flatMap(request => {
    const isPrefix = request.endsWith('/')
    const target = session.unlessBroken(() => {
      if (isPrefix) {
        const prefix = resolvePrefix(session, request, importer)
        return prefix?.[0] === '.' ? disk.native(disk.inner(`${importer}/../${prefix}`)) : undefined
      }
      const answer = session.ask({ specifier: request, importer, conditions: IMPORT })
      if (answer?.kind === 'package') return answer.request === request ? undefined : answer.request
      return answer?.kind === 'file' ? session.pathOf(answer, importer) : undefined
    })
    return target ? [[isPrefix ? request.slice(0, -1) : `${request}$`, target]] : []
  })
  const { resolve } = compiler.options
  if (entries.length) resolve.alias = { ...resolve.alias, ...Object.fromEntries(entries), ...resolve.alias }
}

/**
 * The plugins keep their options in a private field (Rspack 2.3, src/container/ModuleFederationPlugin.ts and its V1).
 * Were that renamed, Rspack would report the shared module as unresolved.
 */
function sharedRequestsOf(plugin: unknown): string[] {
  const { shared = [] } = (plugin as { _options?: { shared?: unknown } } | undefined)?._options ?? {}
  return [shared]
    .flat()
    .flatMap((item: unknown) => {
      if (!isObject(item)) return typeof item === 'string' ? item : []
      return Object.entries(item).flatMap(([key, config]) =>
        isObject(config) && typeof config.import === 'string' ? [key, config.import] : key,
      )
    })
    .filter(request => request[0] !== '.')
}
