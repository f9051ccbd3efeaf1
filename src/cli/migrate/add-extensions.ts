import type { Config } from '../../core/index.ts'
import type { Decision } from './each-import.ts'
import type { Site } from './proof.ts'
import { dirname, extname, isRelative, relative, relativeName, withoutSlash } from '../../common/paths.ts'
import { isDeclaration, isTypeScript } from '../../common/scripts.ts'
import { isCatchAll } from '../../core/index.ts'
import { compiledName } from '../../emit/specifiers/file-names.ts'
import { isPartial } from '../../project/partial-names.ts'
import { isComplete } from '../../project/reach.ts'
import { firstProven, forEachImport } from './each-import.ts'
import { nameWithoutQuery, onlyTypesPackage, reachOf } from './proof.ts'

/** `.`, `../..`, `./a/`: only a folder can be meant. */
const FOLDER_NAME = /(?:^|\/)\.\.?$|\/$/

export const addExtensions = forEachImport(() => decide)

function decide(site: Site): Decision {
  const { source, specifier } = site
  if (isPartial(specifier)) return undefined
  const reached = reachOf(site)
  const { answer, rule, aim, query, trace } = reached
  const file = reached.code ?? reached.declaration
  const text = nameWithoutQuery(site, reached)
  if (isComplete(reached) || ((answer || file) && onlyTypesPackage(site, reached))) return undefined
  if (!file) {
    const isOwn = isRelative(text) || (answer?.kind === 'missing' && !isCatchAll(answer.rule))
    return isOwn && !extname(`/${text}`) && !specifier.isOptional ? { cause: 'unresolved' } : undefined
  }
  // An exact key has no room for an extension.
  const isExactKey = rule?.key === text && rule.source !== 'alias'
  if (isExactKey || source.engine.isInstalled(file)) return undefined

  const config = trace.importer.scope.owner?.config
  const keepsSourceName = namesSources(config, isRelative(text)) && isTypeScript(file) && !isDeclaration(file)
  const whole = keepsSourceName ? file : compiledName(file, config)
  const endings = [extname(whole), `/index${extname(whole)}`]
  // A folder's package.json may name any file.
  if (aim) endings.push(relative(withoutSlash(aim), whole).slice('.'.length))
  const names = endings
    .filter(ending => ending[0] === '/' || !FOLDER_NAME.test(text))
    .map(ending => withoutSlash(text) + ending)
  if (isRelative(text)) names.push(relativeName(dirname(source.path), whole))
  return firstProven(
    site,
    names.map(name => name + query),
  )
}

/** Whether the project writes `.ts` in its imports. The compiler rewrites that extension only in relative imports. */
function namesSources(config: Config | undefined, isRelativeImport: boolean): boolean {
  if (config?.option('rewriteRelativeImportExtensions')) return isRelativeImport
  return Boolean(config?.option('allowImportingTsExtensions'))
}
