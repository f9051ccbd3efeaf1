import type { Reader } from '../../emit/specifiers/write.ts'
import type { Gitignore } from '../project/gitignore.ts'
import type { Decision } from './each-import.ts'
import type { Site } from './proof.ts'
import { isCatchAll } from '../../core/decide.ts'
import { isRelative } from '../../core/paths.ts'
import { compiledName, relativeName } from '../../emit/specifiers/file-names.ts'
import { writeSpecifier } from '../../emit/specifiers/write.ts'
import { isPartial, matchPartial, relativePrefix } from '../project/prefix.ts'
import { firstProven, forEachImport } from './each-import.ts'
import { dependsOnGenerated, dependsOnHost, nameWithoutQuery, onlyTypesPackage, reachOf } from './proof.ts'

const SOURCES: Reader = { ending: 'as-written', readsOutput: false }

export const toRelative = forEachImport((_, tree) => site => decide(site, tree.gitignore))

function decide(site: Site, gitignore: Gitignore): Decision {
  const { source, specifier } = site
  const { engine, path: importer } = source
  if (isRelative(specifier.text)) return undefined
  if (isPartial(specifier)) return ofPartial(site)
  const reached = reachOf(site)
  const { answer, rule, aim, query, trace } = reached
  const file = reached.code ?? reached.declaration
  if (answer?.kind === 'package' || answer?.kind === 'external')
    return rule?.source === 'imports' || rule?.source === 'appPackage' ? undefined : { cause: 'installed' }
  if (rule?.source === 'exports' || ((answer || file) && onlyTypesPackage(site, reached))) return undefined
  if (!file) return answer && !isCatchAll(answer.rule) ? { cause: 'unresolved' } : undefined
  if (engine.project.isInstalled(file)) return { cause: 'installed' }
  if (dependsOnHost(engine, reached)) return { cause: 'ambiguous' }
  if (dependsOnGenerated(site, specifier.text, gitignore)) return { cause: 'generated' }

  const compiled = compiledName(file, trace.importer.scope.owner?.config)
  const name = nameWithoutQuery(site, reached)
  const twin = writeSpecifier({ engine, importer, name, rule, target: aim ?? compiled, file }, SOURCES)
  // Where the twin shows the editor other types, a whole name may still do.
  const names = [twin, relativeName(importer, compiled), relativeName(importer, file)]
  return firstProven(
    site,
    names.map(candidate => candidate + query),
  )
}

function ofPartial({ source: { engine, path }, specifier }: Site): Decision {
  const match = matchPartial(engine, specifier, path)
  if (!match) return undefined
  const name = relativePrefix(engine, specifier, path, match)
  return name ? { name } : { cause: specifier.kind === 'path' ? 'lookup' : 'computed' }
}
