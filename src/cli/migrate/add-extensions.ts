import type { Config } from '../../core/tsconfig/config.ts'
import { isCatchAll } from '../../core/decide.ts'
import { extname, isRelative, relative, withoutSlash } from '../../core/paths.ts'
import { isDeclaration, isTypeScript } from '../../core/scripts.ts'
import { compiledName, relativeName } from '../project/forms.ts'
import { isPartial } from '../project/prefix.ts'
import { isComplete } from '../project/reach.ts'
import { firstProven, forEachImport } from './each-import.ts'
import { onlyTypesPackage, reachOf } from './proof.ts'

export const addExtensions = forEachImport(site => {
  const {
    source: { engine, path },
    specifier,
  } = site
  if (isPartial(specifier)) return undefined
  const reached = reachOf(site)
  const { answer, rule, aim, query, trace } = reached
  const file = reached.code ?? reached.declaration
  const text = specifier.text.slice(0, specifier.text.length - query.length)
  if (isComplete(reached) || ((answer || file) && onlyTypesPackage(site, reached))) return undefined
  if (!file) {
    const isOwn = isRelative(text) || (answer?.kind === 'missing' && !isCatchAll(answer.rule))
    return isOwn && !extname(`/${text}`) && !specifier.isOptional ? { cause: 'unresolved' } : undefined
  }
  // An exact key has no room for an extension.
  if (engine.project.isInstalled(file) || (rule?.key === text && rule.source !== 'alias')) return undefined
  const config = trace.importer.scope.owner?.config
  const whole =
    namesSources(config, isRelative(text)) && isTypeScript(file) && !isDeclaration(file)
      ? file
      : compiledName(file, config)
  const stem = withoutSlash(text)
  const endings = [
    extname(whole),
    `/index${extname(whole)}`,
    ...(aim ? [relative(withoutSlash(aim), whole).slice(1)] : []),
  ]
  const names = endings
    .filter(ending => ending[0] === '/' || !/(?:^|\/)\.\.?$|\/$/.test(text))
    .map(ending => stem + ending)
  return firstProven(
    site,
    [...names, ...(isRelative(text) ? [relativeName(path, whole)] : [])].map(name => name + query),
  )
})

/** Whether the project writes `.ts` in its imports. The compiler rewrites that only in relative ones. */
function namesSources(config: Config | undefined, isRelativeImport: boolean): boolean {
  return config?.option('rewriteRelativeImportExtensions')
    ? isRelativeImport
    : Boolean(config?.option('allowImportingTsExtensions'))
}
