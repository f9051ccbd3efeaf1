import type { Compiler } from 'webpack'
import type { Session } from '../shared/session.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { IMPORT } from '../../core/index.ts'
import { importerFor } from '../shared/importers.ts'

const namesUrl = (target: string): boolean => target.includes('//') || target.startsWith('data:')

/**
 * Keeps an alias to a URL external. That costs a call for every import, so it is set up only if the options can name a
 * URL.
 */
export function keepUrlsExternal(compiler: Compiler, session: Session): void {
  const hasNoUrl = unlessBroken(() => {
    const { options, optionRules } = session.engine
    return !options.importMap && !optionRules.alias.some(rule => rule.targets.some(namesUrl))
  })
  if (hasNoUrl) return
  const externalOf = (specifier: string, issuer: string | undefined): string | undefined => {
    // A broken config is reported later, when the import is resolved.
    const answer = unlessBroken(() =>
      session.ask({ specifier, importer: importerFor(session.engine, issuer), conditions: IMPORT }),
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
