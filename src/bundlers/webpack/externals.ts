import type { Compiler } from 'webpack'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { IMPORT } from '../../core/engine.ts'

const namesUrl = (target: string): boolean => target.includes('//') || target.startsWith('data:')

/** An external costs a call for every import, so it is set up only where the options can name a URL. */
export function keepUrlsExternal(compiler: Compiler, session: Session): void {
  const hasNoUrl = session.unlessBroken(
    ({ importMap, alias }) => !importMap && !alias.rules.some(rule => rule.targets.some(namesUrl)),
  )
  if (hasNoUrl) return
  const externalOf = (specifier: string, issuer: string | undefined): string | undefined => {
    // Resolution meets a broken config next, and reports it.
    const answer = session.unlessBroken(() =>
      session.ask({ specifier, importer: session.importerFor(issuer), conditions: IMPORT }),
    )
    if (answer?.kind !== 'external') return undefined
    const isModule = (compiler.options.output as { module?: boolean }).module
    return `${isModule ? 'module' : 'import'} ${answer.url}`
  }
  compiler.hooks.afterPlugins.tap(NAME, () => {
    const plugin = new compiler.webpack.ExternalsPlugin(
      'import',
      ({ request = '', contextInfo, dependencyType }, done) => {
        const isScript = dependencyType === 'esm' || dependencyType === 'commonjs'
        done(undefined, isScript ? externalOf(request, contextInfo?.issuer) : undefined)
      },
    )
    plugin.apply(compiler)
  })
}
