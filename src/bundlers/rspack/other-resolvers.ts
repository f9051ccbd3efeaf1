// Resolutions that Rspack makes without the module factory, whose hook we tap.
import type { Compiler } from '@rspack/core'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { Session } from '../shared/session.ts'
import type { LentResolver, Resolve } from '../webpack/offers.ts'
import { AliasError } from '../../core/diagnostics/errors.ts'
import { isObject } from '../../core/disk/json.ts'
import { IMPORT } from '../../core/engine.ts'
import { withoutSlash } from '../../core/paths.ts'
import { outranks } from '../../core/precedence.ts'
import { resolvePrefix } from '../shared/computed.ts'
import { hostAliasesOf, unlessHostAlias } from '../shared/host-alias.ts'
import { resolveOffers, withPromise } from '../webpack/offers.ts'

interface ResolveOptions {
  extensions?: string[]
}

interface ExternalData {
  contextInfo?: { issuer?: string }
  getResolve?: (options?: ResolveOptions) => Resolve
}

/** Teaches the aliases to the `getResolve` that an externals function is given. */
export function teachExternals(compiler: Compiler, session: Session): void {
  const withAliases = (lent: LentResolver, issuer: string | undefined): Resolve =>
    withPromise((folder, specifier, done) => {
      const asked = { specifier, importer: session.importerIn(folder, issuer), conditions: IMPORT }
      const importRequest = unlessHostAlias(session, hostAliasesOf(compiler.options.resolve.alias), asked)
      let answer: Answer | undefined
      try {
        answer = importRequest && session.ask(importRequest)
      } catch (error) {
        if (error instanceof AliasError) return done(error)
        throw error
      }
      if (!importRequest || !answer || answer.kind === 'external') return lent.resolve(folder, specifier, done)
      resolveOffers(session, importRequest, answer, folder, lent, done)
    })
  const teach = (external: unknown): unknown => {
    if (typeof external !== 'function') return external
    const taught = (data: ExternalData, ...rest: unknown[]): unknown => {
      const { getResolve, contextInfo } = data
      const getTaught = (options?: ResolveOptions): Resolve =>
        withAliases({ resolve: getResolve!(options), extensions: options?.extensions }, contextInfo?.issuer)
      return external({ ...data, getResolve: getResolve && getTaught }, ...rest)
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
      return answer?.kind === 'file' ? aliasTargetsOf(session, answer, importer) : undefined
    })
    return target ? [[isPrefix ? request.slice(0, -1) : `${request}$`, target]] : []
  })
  const { resolve } = compiler.options
  if (entries.length) resolve.alias = { ...resolve.alias, ...Object.fromEntries(entries), ...resolve.alias }
}

/** The offers for a file, as a list for Rspack to try. It cannot be overruled there, so `a.ts` beside `a.js` goes in complete. */
function aliasTargetsOf(session: Session, answer: FileAnswer, importer: string): string[] {
  const { disk, project } = session.engine
  const file = session.pathOf(answer, importer)
  if (!answer.isOpen) return [file]
  const target = withoutSlash(answer.target)
  const completions = project.probe.extensions.flatMap(extension => [target + extension, `${target}/index${extension}`])
  const hasRival = completions.some(path => outranks(project, answer, path, session.userExtensions))
  return hasRival ? [file] : [disk.native(answer.target), file]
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
