import type { Reader } from '../../emit/specifiers/write.ts'
import type { Decision } from './each-import.ts'
import type { Site } from './proof.ts'
import type { Surroundings } from './surroundings.ts'
import { dirname, isRelative, relativeName } from '../../common/paths.ts'
import { isCatchAll } from '../../core/index.ts'
import { compiledName } from '../../emit/specifiers/file-names.ts'
import { relativePrefix } from '../../emit/specifiers/prefix.ts'
import { writeSpecifier } from '../../emit/specifiers/write.ts'
import { conditionsOf } from '../../host/import-request.ts'
import { isPartial, matchPartial } from '../../project/partial-names.ts'
import { firstProven } from './each-import.ts'
import { dependsOnGenerated, dependsOnHost, nameWithoutQuery, onlyTypesPackage, reachOf } from './proof.ts'

const SOURCES: Reader = { ending: 'as-written', readsOutput: false }

/** Decides on the relative import for an alias. */
export function toRelative(site: Site, { gitignore }: Surroundings): Decision {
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
  if (engine.isInstalled(file)) return { cause: 'installed' }
  if (dependsOnHost(engine, reached)) return { cause: 'ambiguous' }
  if (dependsOnGenerated(site, specifier.text, gitignore)) return { cause: 'generated' }

  const compiled = compiledName(file, trace.importer.scope.owner?.config)
  const name = nameWithoutQuery(site, reached)
  const twin = writeSpecifier({ engine, importer, name, rule, target: aim ?? compiled, file }, SOURCES)
  // If the twin gives the editor other types, a complete name may still work.
  const names = [twin, relativeName(dirname(importer), compiled), relativeName(dirname(importer), file)]
  return firstProven(
    site,
    names.map(candidate => candidate + query),
  )
}

function ofPartial({ source: { engine, path }, specifier }: Site): Decision {
  if (!matchPartial(engine, specifier, path)) return undefined
  const name = specifier.kind === 'prefix' && relativePrefix(engine, specifier.text, path, conditionsOf(specifier))
  // A target on another drive has no relative path.
  return name && isRelative(name) ? { name } : { cause: specifier.kind === 'path' ? 'lookup' : 'computed' }
}
