// The frame of the migrations that edit sources only.
import type { Change } from '../../edit/replace.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Source } from '../project/sources.ts'
import type { Cause, Migration, Plan } from './plan.ts'
import type { Site } from './proof.ts'
import { rename } from '../../edit/splice.ts'
import { withEdits } from '../../edit/text-file.ts'
import { readSources } from '../project/sources.ts'
import { pinsPlatform, reachesSame } from './proof.ts'

/** Nothing for an import that the migration is not about. */
export type Decision = { name: string } | { cause: Cause } | undefined

/** The first of the candidates that is shown to reach the same file. */
export function firstProven(site: Site, candidates: readonly string[], after = site.source.engine): Decision {
  const name = candidates.find(candidate => reachesSame(site, candidate, after))
  return name === undefined ? { cause: 'differs' } : pinsPlatform(site, name, after) ? { cause: 'platform' } : { name }
}

export function renameIn({ file, specifiers }: Source, names: ReadonlyMap<Specifier, string>): Change[] {
  const edits = specifiers.flatMap(specifier =>
    names.has(specifier) && names.get(specifier) !== specifier.text
      ? rename(file.text, specifier, names.get(specifier)!)
      : [],
  )
  return edits.length ? [{ before: file, after: withEdits(file, edits) }] : []
}

export const forEachImport =
  (decide: (site: Site) => Decision): Migration =>
  (workspace, tree) => {
    const plan: Plan = { changes: [], left: [] }
    for (const source of readSources(workspace, tree)) {
      const names = new Map<Specifier, string>()
      for (const specifier of source.specifiers) {
        const decision = specifier.kind === 'ambient' ? undefined : decide({ source, specifier })
        if (decision && 'name' in decision) names.set(specifier, decision.name)
        else if (decision)
          plan.left.push({ place: source.placeOf(specifier), name: specifier.text, cause: decision.cause })
      }
      plan.changes.push(...renameIn(source, names))
    }
    return plan
  }
