// Caches the answers for scripts in the importer's scope, so that a name is decided once for all files that share it.
import type { Project } from './project.ts'
import type { PlacedImporter } from './scopes.ts'
import type { Answer } from './types.ts'
import { memo } from '../common/memo.ts'
import { decide } from './decide.ts'
import { Lookup } from './sources/source.ts'

export function cachedAnswer(
  project: Project,
  specifier: string,
  importer: PlacedImporter,
  conditions: readonly string[],
): Answer | undefined {
  const known = importer.scope.answers.get(specifier)
  if (known === undefined) return firstAnswer(project, specifier, importer, conditions)
  if (known instanceof Map)
    return memo(known, conditions.join(), () => decide(new Lookup(specifier, importer, project, conditions)))
  return known ?? undefined
}

function firstAnswer(
  project: Project,
  specifier: string,
  importer: PlacedImporter,
  conditions: readonly string[],
): Answer | undefined {
  const lookup = new Lookup(specifier, importer, project, conditions)
  const answer = decide(lookup)
  // The answer for a relative import depends on the importer, so it is not cached for the scope.
  if (specifier[0] === '.') return answer
  const entry = lookup.isConditional ? new Map([[conditions.join(), answer]]) : answer
  importer.scope.answers.set(specifier, entry ?? null)
  return answer
}
