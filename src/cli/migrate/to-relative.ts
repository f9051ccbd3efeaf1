import type { Reach } from '../project/reach.ts'
import type { Decision } from './each-import.ts'
import type { Site } from './proof.ts'
import { isCatchAll } from '../../core/decide.ts'
import { basename, contains, dirname, isRelative, relative, withoutSlash } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { compiledName, moduleResolutionOf, relativeName, shortNames } from '../project/forms.ts'
import { isPartial, matchPartial, relativePrefix } from '../project/prefix.ts'
import { firstProven, forEachImport } from './each-import.ts'
import { dependsOnHost, onlyTypesPackage, reachOf } from './proof.ts'

export const toRelative = forEachImport(site => {
  const {
    source: { engine, path },
    specifier,
  } = site
  if (isRelative(specifier.text)) return undefined
  if (isPartial(specifier)) return ofPartial(site)
  const reached = reachOf(site)
  const { answer, rule, query } = reached
  const file = reached.code ?? reached.declaration
  if (answer?.kind === 'package' || answer?.kind === 'external')
    return rule?.source === 'imports' || rule?.source === 'appPackage' ? undefined : { cause: 'installed' }
  if (rule?.source === 'exports' || ((answer || file) && onlyTypesPackage(site, reached))) return undefined
  if (!file) return answer && !isCatchAll(answer.rule) ? { cause: 'unresolved' } : undefined
  if (engine.project.isInstalled(file)) return { cause: 'installed' }
  if (dependsOnHost(engine, reached)) return { cause: 'ambiguous' }
  const names = formsOf(site, reached, file).flatMap(form => [
    ...(contains(form, path) && form !== path ? [withoutSlash(relative(dirname(path), form))] : []),
    relativeName(path, form),
  ])
  return firstProven(
    site,
    names.map(name => name + query),
  )
})

function ofPartial({ source: { engine, path }, specifier }: Site): Decision {
  const match = matchPartial(engine, specifier, path)
  if (!match) return undefined
  const name = relativePrefix(engine, specifier, path, match)
  return name ? { name } : { cause: specifier.kind === 'path' ? 'lookup' : 'computed' }
}

/** The user's way of ending the name comes first. Where the alias did the ending, the project's kind of resolution decides. */
function formsOf({ specifier }: Site, { aim, query, rule, trace }: Reach, file: string): string[] {
  const config = trace.importer.scope.owner?.config
  const compiled = compiledName(file, config)
  const aimed = aim && withoutSlash(aim)
  const keptEnding =
    aimed && basename(aimed) === basename(withoutSlash(specifier.text.slice(0, specifier.text.length - query.length)))
  const resolution = config && moduleResolutionOf(config)
  const needsExtension =
    resolution === 'node16' ||
    resolution === 'nodenext' ||
    (resolution !== 'bundler' && (rule?.source === 'imports' || rule?.source === 'importMap'))
  const bare = aimed && !hasScriptExtension(aimed) ? [aimed] : []
  return [...(keptEnding ? [aimed] : []), ...(needsExtension ? [] : [...bare, ...shortNames(file)]), compiled, file]
}
