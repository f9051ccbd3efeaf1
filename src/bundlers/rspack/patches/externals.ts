// For the relative twin. Rspack gives an externals function a resolver that calls no plugin (Rspack 2.3,
// src/builtin-plugin/ExternalsPlugin.ts), so each of the user's functions is wrapped. Without this, that resolver
// reports an alias as not found.
import type { Compiler } from '@rspack/core'
import type { Session } from '../../shared/session.ts'
import type { Resolve, WrappedResolver } from '../../webpack/wrapped-resolver.ts'
import { IMPORT } from '../../../core/index.ts'
import { hostAliasesOf } from '../../shared/host-alias.ts'
import { importerIn } from '../../shared/importers.ts'
import { resolveWithAliases, withPromise } from '../../webpack/wrapped-resolver.ts'

interface ResolveOptions {
  extensions?: string[]
}

interface ExternalData {
  contextInfo?: { issuer?: string }
  getResolve?: (options?: ResolveOptions) => Resolve
}

/** Makes aliases work in the `getResolve` that an externals function is given. */
export function wrapExternals(compiler: Compiler, session: Session): void {
  const withAliases = (resolver: WrappedResolver, issuer: string | undefined): Resolve =>
    withPromise((folder, specifier, done) => {
      const asked = { specifier, importer: importerIn(session.engine, folder, issuer), conditions: IMPORT }
      resolveWithAliases(session, hostAliasesOf(compiler.options.resolve.alias), asked, folder, resolver, done)
    })
  const wrap = (external: unknown): unknown => {
    if (typeof external !== 'function') return external
    const wrapped = (data: ExternalData, ...rest: unknown[]): unknown => {
      const { getResolve, contextInfo } = data
      const getWrapped = (options?: ResolveOptions): Resolve =>
        withAliases({ resolve: getResolve!(options), extensions: options?.extensions }, contextInfo?.issuer)
      return external({ ...data, getResolve: getResolve && getWrapped }, ...rest)
    }
    // Rspack uses the number of parameters to decide whether to wait for a callback.
    return Object.defineProperty(wrapped, 'length', { value: external.length })
  }
  const { externals } = compiler.options
  if (externals)
    compiler.options.externals = (Array.isArray(externals) ? externals.map(wrap) : wrap(externals)) as typeof externals
}
